#include "points/corridor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <batten/error.hpp>

#include "points/allowance.hpp"
#include "points/bounds.hpp"
#include "points/stations.hpp"

namespace batten {
namespace {

/// The margin that remains when rounding is negligible. It also keeps that margin, and so the fit,
/// the same wherever the data lies.
constexpr double least_margin = 1e-5;
/// A tolerance that would lose more than this share to rounding is refused.
constexpr double max_margin = 0.25;
/// The rounding of a fit and of its evaluation, as a share of the largest number in it.
constexpr double rounding = 16 * std::numeric_limits<double>::epsilon();

/// Rows that share a parameter, and the ball that holds them, in the user's units.
struct Cluster {
  Vec centre;
  double spread = 0;
};

/// The ball about the centre of the box. It is the smallest for two rows, and in one dimension.
Cluster cluster_of(const Points& points, std::size_t first, std::size_t last) {
  if (last - first == 1) return {Vec(points[first])};
  Cluster cluster{bounds_of(points, first, last).centre()};
  for (std::size_t row = first; row < last; ++row) {
    cluster.spread = std::max(cluster.spread, distance(Vec(points[row]), cluster.centre));
  }
  return cluster;
}

Cluster mean_of(const Points& points, std::size_t first, std::size_t last) {
  Vec mean(points[first]);
  for (std::size_t row = first + 1; row < last; ++row) {
    mean = lerp(mean, Vec(points[row]), 1 / static_cast<double>(row + 1 - first));
  }
  return {mean};
}

/// A corridor with a frame and a margin. `travel` is the length that its parameters will span.
Corridor framed(const Points& points, double tolerance, double travel) {
  const Bounds bounds = bounds_of(points);
  const double noise = rounding * (bounds.magnitude() + travel);
  if (!(noise <= max_margin * tolerance)) {
    throw InvalidInput(fmt::format(
        "tolerance is {}, which is below the rounding of this data; it must be at least {:.2g}",
        tolerance, 1.1 * noise / max_margin));
  }
  Corridor corridor;
  const Vec origin = bounds.centre();
  corridor.frame = {{origin.span().begin(), origin.span().end()}, tolerance};
  corridor.margin = std::max(least_margin, noise / tolerance);
  return corridor;
}

/// The first row of each run in which `same(row - 1, row)` holds, and then the number of rows.
template <class Same>
std::vector<std::size_t> runs(std::size_t rows, const Same& same) {
  std::vector<std::size_t> starts{0};
  for (std::size_t row = 1; row < rows; ++row) {
    if (!same(row - 1, row)) starts.push_back(row);
  }
  starts.push_back(rows);
  return starts;
}

/// The site whose rows disagree most.
struct Dispute {
  std::size_t site = 0;
  double spread = 0;
};

/// Makes a site of each run of rows, and returns the widest. `bulges` has the room that the promise
/// gives beyond the tolerance, for the gap after each row.
Dispute place_sites(const Points& points, std::span<const std::size_t> starts,
                    std::span<const double> bulges, Corridor& corridor) {
  const std::size_t count = corridor.closed ? 2 * corridor.lap + 1 : corridor.lap;
  corridor.sites.reset(points.dimension(), count);
  corridor.weights.assign(count + Columns::padding, 0);
  corridor.gap_radii.assign(count - 1, 0);
  Dispute dispute;
  double radius_before = 0;
  for (std::size_t site = 0; site < count; ++site) {
    const std::size_t run = site % corridor.lap;
    const Cluster cluster =
        (corridor.promised ? cluster_of : mean_of)(points, starts[run], starts[run + 1]);
    if (cluster.spread > dispute.spread) dispute = {site, cluster.spread};
    const double radius =
        std::max(1 - corridor.margin - cluster.spread / corridor.frame.unit, least_margin);
    corridor.sites.set_row(site, corridor.frame.inward(cluster.centre.span()));
    corridor.weights[site] =
        corridor.promised ? 1 / square(radius) : static_cast<double>(starts[run + 1] - starts[run]);
    if (site > 0) {
      // The rows at the ends of a curve's gap may lie off the centres of their sites. For a
      // function that does no harm, since its range takes in all of them.
      const double base =
          corridor.is_function() ? 1 - corridor.margin : std::min(radius, radius_before);
      const std::size_t row = starts[(site - 1) % corridor.lap + 1] - 1;
      corridor.gap_radii[site - 1] = base + bulges[row] / corridor.frame.unit;
    }
    radius_before = radius;
  }
  corridor.site_of_row.resize(points.size());
  for (std::size_t run = 0; run + 1 < starts.size(); ++run) {
    std::fill_n(&corridor.site_of_row[starts[run]], starts[run + 1] - starts[run], run);
  }
  return dispute;
}

void check_dispute(const Corridor& corridor, const Dispute& dispute, const char* parameter_name) {
  if (dispute.spread / corridor.frame.unit <= 1 - corridor.margin - least_margin) return;
  throw Infeasible(
      fmt::format("the rows at {} = {} (the first is row {}) allow no less than {:.6g}; "
                  "choose a tolerance above that",
                  parameter_name, corridor.given_parameters[dispute.site],
                  corridor.row_number(dispute.site), dispute.spread),
      dispute.spread);
}

/// The user's parameter for each site. Unless a last row closes the curve, the gap back to the
/// start takes the mean step.
std::vector<double> site_parameters(std::span<const double> parameters,
                                    std::span<const std::size_t> starts, const Corridor& corridor) {
  std::vector<double> values;
  for (std::size_t run = 0; run + 1 < starts.size(); ++run)
    values.push_back(parameters[starts[run]]);
  if (!corridor.closed) return values;
  if (values.size() == corridor.lap) {
    const double step = (values.back() - values.front()) / static_cast<double>(corridor.lap - 1);
    values.push_back(values.back() + step);
  }
  const double period = values.back() - values.front();
  for (std::size_t site = 1; site <= corridor.lap; ++site) values.push_back(values[site] + period);
  return values;
}

}  // namespace

bool Corridor::near_rounding() const { return margin > least_margin; }

std::size_t Corridor::row_number(std::size_t site) const {
  // Only the rows of a function may be out of order.
  const auto row = is_function() ? std::ranges::find(site_of_row, site)
                                 : std::ranges::lower_bound(site_of_row, site % lap);
  return static_cast<std::size_t>(row - site_of_row.begin()) + 1;
}

Corridor curve_corridor(const Points& points, const CurveRequest& request) {
  const auto same_place = [&](std::size_t i, std::size_t j) {
    return std::ranges::equal(points[i], points[j]);
  };
  const std::vector<std::size_t> starts = runs(points.size(), [&](std::size_t i, std::size_t j) {
    return request.parameters.empty() ? same_place(i, j)
                                      : request.parameters[i] == request.parameters[j];
  });
  const std::vector<double> chords = chord_lengths(points, request.closed);
  const double travel = std::accumulate(chords.begin(), chords.end(), 0.0);
  if (travel == 0) throw InvalidInput("all the points are the same; a curve needs two that differ");
  if (starts.size() == 2) throw InvalidInput("all the parameters are the same");

  Corridor corridor = framed(points, request.tolerance, travel);
  corridor.closed = request.closed;
  corridor.promised = request.promised;
  corridor.lap = starts.size() - 1;
  const bool returns = request.closed && corridor.lap > 2 &&
                       cluster_of(points, 0, starts[1]).spread == 0 &&
                       cluster_of(points, starts[corridor.lap - 1], points.size()).spread == 0 &&
                       same_place(0, points.size() - 1);
  if (returns) --corridor.lap;

  const std::vector<double> bulges = request.polyline
                                         ? std::vector<double>(points.size())
                                         : curve_bulges(points, chords, request.closed);
  const Dispute dispute = place_sites(points, starts, bulges, corridor);
  if (!request.parameters.empty()) {
    corridor.given_parameters = site_parameters(request.parameters, starts, corridor);
    check_dispute(corridor, dispute, "parameter");
  }
  corridor.stations = measure_stations(corridor);
  return corridor;
}

Corridor function_corridor(const Points& rows, double tolerance, bool promised) {
  std::vector<std::size_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  const auto x_of = [&](std::size_t row) { return rows[row][0]; };
  if (!std::ranges::is_sorted(order, {}, x_of)) std::ranges::stable_sort(order, {}, x_of);
  const std::vector<std::size_t> starts = runs(
      rows.size(), [&](std::size_t i, std::size_t j) { return x_of(order[i]) == x_of(order[j]); });
  if (starts.size() == 2)
    throw InvalidInput("all the x are the same; a function needs two that differ");

  Points heights(1, std::vector<double>(rows.size()));
  for (std::size_t i = 0; i < rows.size(); ++i) heights[i][0] = rows[order[i]][1];
  Corridor corridor = framed(heights, tolerance, 0);
  corridor.promised = promised;
  corridor.lap = starts.size() - 1;
  const Dispute dispute = place_sites(heights, starts, function_bulges(heights, starts), corridor);
  for (std::size_t site = 0; site < corridor.lap; ++site) {
    corridor.given_parameters.push_back(x_of(order[starts[site]]));
  }
  const std::vector<std::size_t> site_in_order = corridor.site_of_row;
  for (std::size_t i = 0; i < rows.size(); ++i) corridor.site_of_row[order[i]] = site_in_order[i];
  check_dispute(corridor, dispute, "x");
  return corridor;
}

}  // namespace batten
