// The way in: check the request, lay the points flat, search for a net, trim it, and pass the gate.
#include <fmt/format.h>

#include <numeric>
#include <utility>

#include <batten/error.hpp>
#include <batten/fit_patch.hpp>

#include "patch/patch_gate.hpp"
#include "patch/strays.hpp"
#include "patch/thinning.hpp"
#include "patch/trim.hpp"
#include "points/checks.hpp"
#include "points/rounding.hpp"
#include "support/stopwatch.hpp"
#include "support/strings.hpp"

namespace batten {
namespace freeform {
namespace {

/// The normal equations square the condition, and lose what is finer than this share of the data.
constexpr double finest_tolerance = 1e-8;
/// Squares of areas must neither overflow nor vanish.
constexpr double most_size = 1e70;
/// What stands in for an outlier in a mesh or a section is a guess, to this share of the diagonal.
constexpr double stand_in_leeway = 0.01;

void check_joints(const Points& points, const PatchOptions& options) {
  if (!options.triangles.empty() && !options.sections.empty())
    throw InvalidInput("triangles and sections cannot both be given");
  for (std::size_t t = 0; t < options.triangles.size(); ++t) {
    if (std::ranges::max(options.triangles[t]) >= points.size())
      throw InvalidInput(
          fmt::format("triangle {} has a corner beyond the {} points", t + 1, points.size()));
  }
  if (options.sections.empty()) return;
  if (options.sections.size() < 2) throw InvalidInput("a patch needs 2 or more sections, not 1");
  std::size_t total = 0;
  for (std::size_t s = 0; s < options.sections.size(); ++s) {
    const std::size_t least = options.closed.value_or(false) ? 3 : 2;
    if (options.sections[s] < least || options.sections[s] > points.size()) {
      throw InvalidInput(fmt::format("the size of section {} is {}; it must be {} to {}", s + 1,
                                     options.sections[s], least, points.size()));
    }
    total += options.sections[s];
  }
  if (total != points.size())
    throw InvalidInput(
        fmt::format("the sections hold {} rows, and there are {}", total, points.size()));
}

void check_request(const Points& points, const PatchOptions& options) {
  if (points.size() < 3 || points.dimension() != 3) {
    throw InvalidInput(
        fmt::format("a patch needs 3 or more points with 3 coordinates, not {} with {}",
                    points.size(), points.dimension()));
  }
  check_finite(points);
  check_degree(options.degree, 2);
  check_length("tolerance", options.tolerance);
  check_reserve(options.reserve);
  check_joints(points, options);
  if (!options.controls) return;
  if (options.tolerance) throw InvalidInput("tolerance and controls cannot both be given");
  const auto [nu, nv] = *options.controls;
  if (std::cmp_less_equal(std::min(nu, nv), options.degree) ||
      real(nu) * real(nv) > max_patch_controls) {
    throw InvalidInput(
        fmt::format("controls is {} x {}; it must be {} or more each way, and at most {} in all",
                    nu, nv, options.degree + 1, max_patch_controls));
  }
}

/// The box round the points.
struct Extent {
  Xyz centre;
  double diagonal;
  double magnitude;
};

Extent extent_of(const Points& points) {
  Xyz low = xyz(points[0]);
  Xyz high = low;
  for (std::size_t row = 1; row < points.size(); ++row) {
    const Xyz p = xyz(points[row]);
    low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
  }
  const double diagonal = norm(high - low);
  if (low == high) throw InvalidInput("the points are all the same, and span no surface");
  if (!(diagonal > 1 / most_size && diagonal < most_size))
    throw InvalidInput(
        fmt::format("the size of the data must be {} to {}", 1 / most_size, most_size));
  return {0.5 * (low + high), diagonal, std::max(norm(low), norm(high))};
}

/// What the search may use of the tolerance, in units of the diagonal. 0 if there is none.
double working_tolerance(const PatchOptions& options, const Extent& extent) {
  if (!options.tolerance) return 0;
  const double rounding = 4 * engine_rounding * (extent.magnitude + extent.diagonal);
  const double least = finest_tolerance * extent.diagonal + 2 * rounding;
  if (*options.tolerance < least) {
    throw InvalidInput(
        fmt::format("tolerance is {}; for a patch of this size it must be {:.2g} or more",
                    *options.tolerance, least));
  }
  const double kept = *options.tolerance * (1 - options.reserve);
  return std::min((kept - std::min(kept / 2, kept * least_margin + rounding)) / extent.diagonal,
                  1.0);
}

Patch patch_of(const Net& net, const Extent& extent, std::vector<Spline> trims) {
  const auto& [u, v] = net.axes;
  Points controls;
  for (std::size_t i = 0; i < u.spans() + u.degree(); ++i) {
    for (std::size_t j = 0; j < v.controls(); ++j) {
      const Xyz p = extent.centre + extent.diagonal * net.controls[net.index(i, j)];
      controls.push_back({p.x, p.y, p.z});
    }
  }
  const auto degree = static_cast<int>(u.degree());
  return {{degree, degree},
          {u.knots(), v.knots()},
          std::move(controls),
          {u.closed(), false},
          std::move(trims)};
}

PatchResult fit_checked(const Points& points, const PatchOptions& options) {
  const Extent extent = extent_of(points);
  const double tolerance = working_tolerance(options, extent);
  Scan scan{{}, std::vector<bool>(points.size())};
  for (std::size_t row = 0; row < points.size(); ++row)
    scan.points.push_back((1 / extent.diagonal) * (xyz(points[row]) - extent.centre));
  if (options.robust) leave_out_strays(options, tolerance, scan);
  const Chart chart = make_chart(scan.points, options, tolerance, scan.left_out);

  // The work is not known beforehand, so the share that is shown nears 1 ever more slowly.
  Settler settler(options.threads, [&](double work) {
    if (options.progress && !options.progress(work / (work + thinning_budget(options.effort) / 4)))
      throw Cancelled();
  });
  Skin skin = first_skin(scan.points, chart, static_cast<std::size_t>(options.degree));
  for (Sample& sample : skin.samples) {
    if (sample.row != no_index && scan.left_out[sample.row]) sample.leeway = stand_in_leeway;
  }
  const std::vector<Uv> places = options.tolerance
                                     ? search_within(scan, tolerance, options, settler, skin)
                                     : search_squares(scan, options, settler, skin);
  const double rms = rms_across(skin);
  PatchResult result{
      patch_of(skin.net, extent, trims_of(scan, skin, places, std::max(tolerance, rms)))};
  for (const Uv& place : places) result.parameters.push_back(place);
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (scan.left_out[row]) result.report.outliers.push_back(row);
  }
  result.report.notes = chart.notes;
  if (const std::size_t reversed = count_reversed(skin); reversed > 0) {
    result.report.notes.push_back(
        fmt::format("the surface faces against the data at {}, where it irons out noise or an "
                    "undercut, or has a small pleat",
                    counted(reversed, "point")));
  }
  if (const double spare = 1 - real(skin.net.controls.size()) / real(chart.vertices.size());
      !options.tolerance && !options.controls && spare > 0)
    result.report.noise = extent.diagonal * rms / std::sqrt(spare);
  return pass_gate(points, options, chart, std::move(result));
}

}  // namespace
}  // namespace freeform

PatchResult fit_patch(const Points& points, const PatchOptions& options) {
  const Stopwatch stopwatch;
  freeform::check_request(points, options);
  PatchResult result = freeform::fit_checked(points, options);
  result.report.seconds = stopwatch.seconds();
  if (options.progress) options.progress(1);
  return result;
}

}  // namespace batten
