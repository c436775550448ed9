#include <fmt/format.h>

#include <cmath>

#include "cli/patch_command.hpp"
#include "cli/paths.hpp"
#include "patch/polygon.hpp"
#include "write/table.hpp"

namespace batten::cli {
namespace {

constexpr std::size_t most_side = 10'000;
/// For a patch that is stored without the parameters of its points.
constexpr std::size_t default_side = 100;

Points given_places(const Patch& patch, const std::vector<double>& at) {
  if (at.size() % 2 == 1) throw InvalidInput("--at takes pairs U,V for a patch");
  for (std::size_t k = 0; k < at.size(); ++k) {
    const auto [low, high] = patch.range(k % 2);
    if (patch.closed()[k % 2] ? std::isfinite(at[k]) : at[k] >= low && at[k] <= high) continue;
    throw InvalidInput(fmt::format("--at {} is outside the patch, whose {} runs from {} to {}",
                                   at[k], "uv"[k % 2], low, high));
  }
  return Points(2, at);
}

/// Those places of a grid that are on the face.
Points even_places(const Patch& patch, std::size_t side) {
  if (side < 2 || side > most_side)
    throw InvalidInput(fmt::format("--even is {}; it must be 2 to {}", side, most_side));
  const std::vector<freeform::Polygon> rims = freeform::trim_polygons(patch);
  const auto along = [&](std::size_t axis, std::size_t k) {
    return std::lerp(patch.range(axis)[0], patch.range(axis)[1],
                     freeform::real(k) / freeform::real(side - 1));
  };
  Points places(2);
  for (std::size_t k = 0; k < side * side; ++k) {
    const freeform::Uv place{along(0, k / side), along(1, k % side)};
    if (freeform::encloses(rims, place)) places.push_back(place);
  }
  return places;
}

/// Rows of (u, v), and of the distance too for `--closest`.
Points places_on(const PatchResult& result, const EvalArguments& eval) {
  if (eval.closest) {
    Points places(3);
    for (const Trace& trace : read_points(path_named(*eval.closest), {.dimension = 3}).traces) {
      for (const ClosestOnPatch& found : result.patch.closest_points(trace.points))
        places.push_back({found.parameters[0], found.parameters[1], found.distance});
    }
    return places;
  }
  if (!eval.at.empty()) return given_places(result.patch, eval.at);
  if (!eval.even && !result.parameters.empty()) return result.parameters;
  return even_places(result.patch, eval.even.value_or(default_side));
}

}  // namespace

std::string patch_table(const Document& document, const EvalArguments& eval) {
  if (!document.splines.empty() || !document.surfaces.empty())
    throw Infeasible("one table cannot hold both patches and other splines");
  if (eval.spacing || eval.beyond || eval.standard_error)
    throw InvalidInput("a patch is evaluated with --at U,V,..., --even N or --closest FILE");
  std::vector<std::string> names{"u", "v"};
  if (eval.closest) names.emplace_back("distance");
  std::vector<std::array<int, 2>> orders;
  for (int total = 0; total <= eval.derivatives; ++total) {
    for (int dv = 0; dv <= total; ++dv) {
      orders.push_back({total - dv, dv});
      for (const char axis : {'x', 'y', 'z'})
        names.push_back(fmt::format("{}{:u<{}}{:v<{}}", axis, "", total - dv, "", dv));
    }
  }
  if (eval.normals) names.insert(names.end(), {"nx", "ny", "nz"});
  if (eval.curvature) names.insert(names.end(), {"least", "greatest", "mean", "gaussian"});
  std::vector<Points> tables;
  for (const PatchResult& result : document.patches) {
    const Points places = places_on(result, eval);
    Points& rows = tables.emplace_back(names.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
      std::vector<double> row(places[i].begin(), places[i].end());
      const auto add = [&](std::span<const double> more) {
        row.insert(row.end(), more.begin(), more.end());
      };
      for (const auto& [du, dv] : orders) add(result.patch(row[0], row[1], du, dv));
      if (eval.normals) add(result.patch.normal(row[0], row[1]));
      if (eval.curvature) {
        const PatchCurvature bend = result.patch.curvature(row[0], row[1]);
        add(std::array{bend.least, bend.greatest, bend.mean(), bend.gaussian()});
      }
      rows.push_back(row);
    }
  }
  return table_text(names, tables);
}

}  // namespace batten::cli
