#include "patch/patch_gate.hpp"

#include <fmt/format.h>

#include <batten/error.hpp>

#include "patch/folds.hpp"
#include "points/error_sum.hpp"
#include "points/rounding.hpp"
#include "points/weights.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace freeform {
namespace {

Net net_of(const Patch& patch) {
  const auto axis = [&](std::size_t a) {
    const std::vector<double>& knots = patch.knots()[a];
    const int degree = patch.degree()[a];
    return Axis(static_cast<std::size_t>(degree), patch.closed()[a],
                {knots.begin() + degree, knots.end() - degree});
  };
  Net net{{axis(0), axis(1)}, {}};
  const Points& controls = patch.control_points();
  for (std::size_t k = 0; k < net.axes[0].controls() * net.axes[1].controls(); ++k)
    net.controls.push_back(xyz(controls[k]) - xyz(controls[0]));
  return net;
}

void check_folds(const Chart& chart, const PatchResult& result) {
  std::vector<Sample> samples;
  for (const ChartVertex& vertex : chart.vertices) {
    const std::span<const double> place = result.parameters[vertex.row];
    samples.push_back({vertex.row, {}, {place[0], place[1]}, vertex.lie});
  }
  std::vector<double> pressures;
  const std::vector<Crease> creases = find_creases(net_of(result.patch), samples, pressures);
  const std::vector<Polygon> rims = trim_polygons(result.patch);
  for (const Crease& crease : creases) {
    if (!crease.folded || !encloses(rims, crease.place)) continue;
    const auto [x, y, z] = result.patch(crease.place[0], crease.place[1]);
    throw GaveUp(
        fmt::format("the patch that was found folds near ({:.6g}, {:.6g}, {:.6g})", x, y, z));
  }
}

std::vector<double> distances_of(const Points& points, const PatchResult& result,
                                 unsigned threads) {
  std::vector<double> distances(points.size());
  for_each_block(points.size(), threads, [&](std::size_t first, std::size_t last) {
    for (std::size_t row = first; row < last; ++row) {
      const std::span<const double> place = result.parameters[row];
      const bool on_patch = place[0] >= 0 && place[0] <= 1 && place[1] >= 0 && place[1] <= 1;
      const auto [x, y, z] = xyz(result.patch(place[0], place[1])) - xyz(points[row]);
      distances[row] = on_patch ? std::hypot(x, y, z) : endless;
    }
  });
  return distances;
}

}  // namespace
}  // namespace freeform

PatchResult pass_gate(const Points& points, const PatchOptions& options,
                      const freeform::Chart& chart, PatchResult result) {
  Report& report = result.report;
  const std::vector<double> distances = freeform::distances_of(points, result, options.threads);
  double magnitude = 0;
  for (const double x : result.patch.control_points().values())
    magnitude = std::max(magnitude, std::abs(x));
  // A surface is evaluated along both of its directions.
  const double rounding = 2 * evaluation_rounding * magnitude;
  const double limit = options.tolerance.value_or(std::numeric_limits<double>::max()) - rounding;
  ErrorSum sum;
  for (const std::size_t row : counted_rows(points.size(), {}, report.outliers)) {
    if (!(distances[row] <= limit)) {
      throw GaveUp(
          fmt::format("the patch that was found misses row {} by {:.6g}", row + 1, distances[row]));
    }
    sum.add(distances[row]);
  }
  sum.state_in(report);
  report.tolerance = options.tolerance;
  if (options.tolerance) report.slack = limit - report.max_error;
  freeform::check_folds(chart, result);
  return result;
}

}  // namespace batten
