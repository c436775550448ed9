#include "fit/tolerance/guided.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fit/assemble.hpp"
#include "fit/tolerance/to_tolerance.hpp"
#include "interpolate/guide.hpp"

namespace batten {
namespace {

/// The guide is itself a guess, so the spline may miss it by this share of the rise over the gap.
constexpr double guide_room = 0.005;

/// The distinct rows as columns, in order of x. Nothing if two differ at one x.
std::optional<Guide> ordered_rows(const Points& points) {
  std::vector<std::size_t> order(points.size());
  for (std::size_t row = 0; row < order.size(); ++row) order[row] = row;
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return points[row][0]; });
  Guide rows;
  for (const std::size_t row : order) {
    if (rows.x.empty() || points[row][0] > rows.x.back()) {
      rows.x.push_back(points[row][0]);
      rows.y.push_back(points[row][1]);
    }
    if (points[row][1] != rows.y.back()) return {};
  }
  return rows;
}

}  // namespace

std::optional<FitResult> fit_along_guide(const Request& request) {
  FitOptions options = request.options;
  if (options.kind != Kind::function || options.degree == 1 || is_closed(request) ||
      !options.weights.empty() || !options.pins.empty() || !options.corner_rows.empty() ||
      !options.start_tangent.empty() || !options.end_tangent.empty() || options.convex ||
      options.concave)
    return {};
  const std::optional<Guide> rows = ordered_rows(request.points);
  const std::optional<Guide> guide = rows ? guide_between(rows->x, rows->y) : std::nullopt;
  if (!rows || !guide) return {};

  const double tolerance = std::exchange(options.tolerance, {}).value_or(0);
  Points points(2);
  for (std::size_t i = 0, next = 0; i < guide->x.size(); ++i) {
    points.push_back({guide->x[i], guide->y[i]});
    const bool own = guide->x[i] == rows->x[next];
    options.tolerances.push_back(
        tolerance + (own ? 0 : guide_room * std::abs(rows->y[next] - rows->y[next - 1])));
    next += own ? 1 : 0;
  }
  const Request guided{points, options};
  Corridor corridor = promised_corridor(guided);
  // The gaps must not get that room, so that each lies within the promise for the user's own gap.
  for (std::size_t gap = 0; gap + 1 < corridor.size(); ++gap)
    corridor.gap_radii[gap] -=
        std::max(options.tolerances[gap], options.tolerances[gap + 1]) / tolerance - 1;
  std::vector<Stretch> pieces = smallest_pieces(corridor, {}, options);
  FitResult result = placed_at_rows(request, corridor, assemble(guided, corridor, pieces));
  result.report.tolerance = tolerance;
  result.report.notes.push_back(guide->reason);
  return result;
}

}  // namespace batten
