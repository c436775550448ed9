#include "write/patch/patch_mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include <batten/error.hpp>

#include "points/bounds.hpp"
#include "spline/basis.hpp"
#include "write/geometry.hpp"
#include "write/mesh.hpp"
#include "write/patch/cut_grid.hpp"

namespace batten {
namespace freeform {
namespace {

using MeshLines = std::array<std::vector<double>, 2>;

/// Bending is measured at so many places along each side of a cell, and may be this much greater
/// between them.
constexpr std::size_t bending_probes = 6;
constexpr double bending_margin = 1.3;
/// A trimmed face has at least so many steps each way, so that its trims cross the grid.
constexpr double least_trimmed_steps = 24;

Knots knots_along(const Patch& patch, std::size_t axis) {
  return {patch.knots()[axis], static_cast<std::size_t>(patch.degree()[axis])};
}

/// A triangle with legs h and k is within (h^2 |S_uu| + 2 h k |S_uv| + k^2 |S_vv|) / 8 of S, and
/// with the legs as shares of their spans, 2 h k <= h^2 + k^2. What only slides a point along its
/// own line or the surface is left out.
MeshLines steps_for(const Patch& patch, double allowance) {
  const std::array knots{knots_along(patch, 0), knots_along(patch, 1)};
  MeshLines steps{std::vector(knots[0].spans(), 1.0), std::vector(knots[1].spans(), 1.0)};
  for (std::size_t cell = 0; cell < steps[0].size() * steps[1].size(); ++cell) {
    const std::array span{cell / steps[1].size(), cell % steps[1].size()};
    const Uv widths{knots[0].width(span[0]), knots[1].width(span[1])};
    for (std::size_t probe = 0; probe < bending_probes * bending_probes; ++probe) {
      const double u = knots[0].left(span[0]) +
                       widths[0] * (real(probe / bending_probes) + 0.5) / bending_probes;
      const double v = knots[1].left(span[1]) +
                       widths[1] * (real(probe % bending_probes) + 0.5) / bending_probes;
      const std::array tangents{unit(xyz(patch(u, v, 1, 0))), unit(xyz(patch(u, v, 0, 1)))};
      const std::array seconds{xyz(patch(u, v, 2, 0)), xyz(patch(u, v, 0, 2))};
      const double twist =
          std::abs(dot(xyz(patch(u, v, 1, 1)), unit(cross(tangents[0], tangents[1]))));
      for (std::size_t a = 0; a < 2; ++a) {
        const double bending = square(widths[a]) * norm(cross(seconds[a], tangents[a])) +
                               widths[0] * widths[1] * twist;
        steps[a][span[a]] = std::max(
            steps[a][span[a]], std::ceil(std::sqrt(bending_margin * bending / (4 * allowance))));
      }
    }
  }
  return steps;
}

void check_mesh_size(double vertices) {
  if (!(vertices <= max_mesh_vertices)) {
    throw Infeasible(
        fmt::format("the mesh needs more than the limit of {} vertices; set its size with samples",
                    max_mesh_vertices));
  }
}

/// Cuts each span into its number of `steps`, and the whole into at least `least`.
std::vector<double> lines_of(const Knots& knots, std::span<const double> steps, double least) {
  std::vector<double> lines{knots.start()};
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    const double count =
        std::max(steps[span], std::ceil(least * knots.width(span) / (knots.end() - knots.start())));
    check_mesh_size(count + real(lines.size()));
    const auto last = static_cast<std::size_t>(knots.width(span) > 0 ? count : 0);
    for (std::size_t k = 1; k <= last; ++k)
      lines.push_back(std::lerp(knots.left(span), knots.right(span), real(k) / count));
  }
  return lines;
}

/// A trim as a polygon whose image is within `allowance` of it.
Polygon rim_within(const Patch& patch, const Spline& trim, double allowance) {
  constexpr std::size_t most_steps = 256;
  const auto place = [&](double t) { return Uv{trim(t)[0], trim(t)[1]}; };
  const auto image = [&](const Uv& p) { return xyz(patch(p[0], p[1])); };
  std::vector<double> steps = trim_steps(trim);
  steps.push_back(trim.end());
  Polygon rim;
  for (std::size_t k = 1; k < steps.size(); ++k) {
    const Uv from = place(steps[k - 1]);
    const Uv to = place(steps[k]);
    const Uv middle = place((steps[k - 1] + steps[k]) / 2);
    const double share = share_nearest(lifted(middle), lifted(from), lifted(to));
    const double sag = norm(image(middle) - image({std::lerp(from[0], to[0], share),
                                                   std::lerp(from[1], to[1], share)}));
    std::size_t count = 1;
    while (count < most_steps && sag > allowance * real(count * count)) count *= 2;
    for (std::size_t i = 0; i < count; ++i)
      rim.push_back(place(std::lerp(steps[k - 1], steps[k], real(i) / real(count))));
  }
  return rim;
}

PatchMesh mesh_on(const Patch& patch, const MeshLines& lines, double allowance) {
  check_mesh_size(real(lines[0].size()) * real(lines[1].size()));
  std::vector<Polygon> rims;
  for (const Spline& trim : patch.trims()) rims.push_back(rim_within(patch, trim, allowance / 2));
  const FlatMesh flat = cut_grid(lines, rims);
  PatchMesh mesh{Points(2), Points(3), flat.triangles};
  Indices numbers;
  std::map<Uv, std::size_t> seam;
  for (Uv place : flat.places) {
    bool on_seam = false;
    for (std::size_t a = 0; a < 2; ++a) {
      if (patch.closed()[a] && place[a] == lines[a].back()) place[a] = lines[a].front();
      on_seam = on_seam || (patch.closed()[a] && place[a] == lines[a].front());
    }
    const std::size_t next = mesh.places.size();
    numbers.push_back(on_seam ? seam.try_emplace(place, next).first->second : next);
    if (numbers.back() == next) mesh.places.push_back(place);
  }
  for (Triangle& triangle : mesh.triangles) {
    for (std::size_t& corner : triangle) corner = numbers[corner];
  }
  mesh.vertices = patch.evaluate(mesh.places);
  return mesh;
}

}  // namespace
}  // namespace freeform

double allowance_for(const PatchResult& result, const WriteOptions& options) {
  return mesh_allowance(result.report, options,
                        bounds_of(result.patch.control_points()).diagonal());
}

PatchMesh mesh_of(const PatchResult& result, const WriteOptions& options) {
  using namespace freeform;
  const Patch& patch = result.patch;
  const double allowance = allowance_for(result, options);
  MeshLines lines = options.samples ? MeshLines{} : steps_for(patch, allowance);
  for (std::size_t a = 0; a < 2; ++a) {
    const auto [low, high] = patch.range(a);
    lines[a] = options.samples
                   ? lines_of({std::array{low, high}, 0}, std::array{real(*options.samples - 1)}, 0)
                   : lines_of(knots_along(patch, a), lines[a],
                              patch.trims().empty() ? 0 : least_trimmed_steps);
  }
  return mesh_on(patch, lines, allowance);
}

PatchMesh display_mesh(const Patch& patch, std::size_t side) {
  using namespace freeform;
  MeshLines lines;
  for (std::size_t a = 0; a < 2; ++a) {
    const Knots knots = knots_along(patch, a);
    lines[a] =
        lines_of(knots, std::vector(knots.spans(), std::ceil(real(side) / real(knots.spans()))), 0);
  }
  return mesh_on(patch, lines, endless);
}

}  // namespace batten
