#include "points/corridor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include <batten/error.hpp>

#include "points/allowance.hpp"
#include "points/bounds.hpp"
#include "points/round_ends.hpp"
#include "points/rounding.hpp"
#include "points/stations.hpp"
#include "points/weights.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// A tolerance that would lose more than this share to rounding is refused.
constexpr double max_margin = 0.25;
/// Rows that folding has blurred together may cost up to this share of the tolerance.
constexpr double max_blur_margin = 0.1;

/// Rows that share a parameter, in the user's units.
template <std::size_t D>
struct Cluster {
  // As an aggregate it would clear all the unused coordinates, once for each site.
  Cluster(std::span<const double> row, double tolerance) : centre(row), room(tolerance) {}

  Vector<D> centre;
  /// How far a spline may be from the centre. It is negative if the rows disagree too much.
  double room;
  double spread = 0;
  double weight = 0;
  double scatter = 0;
};

/// The centre is that of the box which every row allows. That leaves the most room in one
/// dimension, and for two rows with one tolerance.
template <std::size_t D>
Cluster<D> cluster_of(const Points& points, std::size_t first, std::size_t last,
                      const CorridorPlan& plan) {
  const auto tolerance = [&](std::size_t row) {
    return plan.tolerances.empty() ? plan.unit : plan.tolerances[row];
  };
  Cluster<D> cluster(points[first], tolerance(first));
  if (last - first == 1) return cluster;
  for (std::size_t a = 0; a < points.dimension(); ++a) {
    double low = -HUGE_VAL;
    double high = HUGE_VAL;
    for (std::size_t row = first; row < last; ++row) {
      low = std::max(low, points[row][a] - points[first][a] - tolerance(row));
      high = std::min(high, points[row][a] - points[first][a] + tolerance(row));
    }
    cluster.centre[a] += (low + high) / 2;
  }
  for (std::size_t row = first; row < last; ++row) {
    const double away = distance(Vector<D>(points[row]), cluster.centre);
    cluster.spread = std::max(cluster.spread, away);
    cluster.room = std::min(cluster.room, tolerance(row) - away);
  }
  return cluster;
}

template <std::size_t D>
Cluster<D> mean_of(const Points& points, std::size_t first, std::size_t last,
                   const CorridorPlan& plan) {
  Cluster<D> cluster(points[first], plan.unit);
  for (std::size_t row = first; row < last; ++row) {
    const double weight = plan.weights.empty() ? 1 : plan.weights[row];
    const double share = weight / (cluster.weight += weight);
    cluster.scatter +=
        weight * (1 - share) * square(distance(Vector<D>(points[row]), cluster.centre));
    cluster.centre = lerp(cluster.centre, Vector<D>(points[row]), share);
  }
  return cluster;
}

/// A corridor with a frame and a margin. `travel` is the length that its parameters will span.
Corridor framed(const Points& points, const CorridorPlan& plan, double travel) {
  const Bounds bounds = bounds_of(points);
  const double noise = engine_rounding * (bounds.magnitude() + travel);
  if (!(noise <= max_margin * plan.unit)) {
    throw InvalidInput(fmt::format(
        "tolerance is {}, which is below the rounding of this data; it must be at least {:.2g}",
        plan.unit, 1.1 * noise / max_margin));
  }
  Corridor corridor;
  const Vec origin = bounds.centre();
  corridor.frame = {{origin.span().begin(), origin.span().end()}, plan.unit};
  corridor.margin = std::max(least_margin, noise / plan.unit);
  corridor.closed = plan.closed;
  corridor.promised = plan.promised;
  corridor.user_rows = plan.rows;
  return corridor;
}

/// The first row of each run in which `same(row - 1, row)` holds, and then the number of rows.
template <class Same>
std::vector<std::size_t> runs(std::size_t rows, const Same& same) {
  std::vector<std::size_t> starts{0};
  starts.reserve(rows + 1);
  for (std::size_t row = 1; row < rows; ++row) {
    if (!same(row - 1, row)) starts.push_back(row);
  }
  starts.push_back(rows);
  return starts;
}

/// How far a spline, and how far the rows, may be from a site, in tolerances.
struct Extent {
  double radius = 0;
  double spread = 0;
};

/// A gap has the larger tolerance of its ends. The rows there may lie off the centres of their
/// sites. For a function that does no harm, since its range takes in all of them.
double gap_radius(Extent from, Extent to, double cap, bool function) {
  const double tolerance =
      std::min(std::max(from.radius + from.spread, to.radius + to.spread), cap);
  return std::max(tolerance - (function ? 0 : std::max(from.spread, to.spread)), least_margin);
}

/// However many rows share its sites, a curve's gap has only the tolerances of the two at its ends.
double gap_cap(std::size_t from, std::size_t to, const CorridorPlan& plan,
               const Corridor& corridor) {
  if (plan.tolerances.empty() || corridor.is_function()) return HUGE_VAL;
  return std::max(plan.tolerances[from], plan.tolerances[to]) / plan.unit - corridor.margin;
}

/// The site whose rows leave the least room.
struct Dispute {
  std::size_t site = 0;
  double room = HUGE_VAL;
  double spread = 0;
};

struct SiteTally {
  Dispute dispute;
  double scatter = 0;
};

/// The part of `place_sites` for the sites from `first` up to `last`.
template <std::size_t D>
SiteTally place_some_sites(const Points& points, std::span<const std::size_t> starts,
                           std::span<const double> bulges, const CorridorPlan& plan,
                           std::size_t first, std::size_t last, Corridor& corridor) {
  SiteTally tally;
  Extent before;
  std::size_t row_before = 0;
  // The site before the block is measured again, for the gap from it.
  for (std::size_t site = first > 0 ? first - 1 : 0; site < last; ++site) {
    const std::size_t run = site < corridor.lap ? site : 0;
    const Cluster<D> cluster = plan.promised
                                   ? cluster_of<D>(points, starts[run], starts[run + 1], plan)
                                   : mean_of<D>(points, starts[run], starts[run + 1], plan);
    const Extent extent{std::max(cluster.room / plan.unit - corridor.margin, least_margin),
                        cluster.spread / plan.unit};
    if (site >= first) {
      if (cluster.room < tally.dispute.room) tally.dispute = {site, cluster.room, cluster.spread};
      if (site < corridor.lap) tally.scatter += cluster.scatter;
      corridor.sites.set_row(site, corridor.frame.inward<D>(cluster.centre.span()));
      corridor.weights[site] = plan.promised ? 1 / square(extent.radius) : cluster.weight;
      if (site > 0) {
        // The ends of a curve's gap are two rows. The second may be one that closes a loop.
        const std::size_t row =
            run == 0 && starts.size() > corridor.lap + 1 ? starts[corridor.lap] : starts[run];
        const double cap = gap_cap(row_before, row, plan, corridor);
        corridor.gap_radii[site - 1] = gap_radius(before, extent, cap, corridor.is_function()) +
                                       bulges[row_before] / plan.unit;
      }
    }
    before = extent;
    row_before = starts[run + 1] - 1;
  }
  return tally;
}

void add_second_lap(Corridor& corridor) {
  const std::size_t lap = corridor.lap;
  for (std::size_t a = 0; a < corridor.dimension(); ++a)
    std::copy_n(corridor.sites[a] + 1, lap, corridor.sites[a] + lap + 1);
  std::copy_n(&corridor.weights[1], lap, &corridor.weights[lap + 1]);
  std::copy_n(corridor.gap_radii.data(), lap, &corridor.gap_radii[lap]);
}

/// Makes a site of each run of rows. `bulges` has the room that the promise gives beyond the
/// tolerance, for the gap after each row.
Dispute place_sites(const Points& points, std::span<const std::size_t> starts,
                    std::span<const double> bulges, const CorridorPlan& plan, Corridor& corridor) {
  const std::size_t count = corridor.closed ? 2 * corridor.lap + 1 : corridor.lap;
  corridor.sites.reset(points.dimension(), count);
  corridor.weights.assign(count + Columns::padding, 0);
  corridor.gap_radii.assign(count - 1, 0);

  const auto place_block = [&](std::size_t first, std::size_t last) {
    return with_dimension(points.dimension(), [&]<std::size_t D>(Constant<D>) {
      return place_some_sites<D>(points, starts, bulges, plan, first, last, corridor);
    });
  };
  Dispute dispute;
  const std::size_t first_lap = std::min(count, corridor.lap + 1);
  for (const SiteTally& tally : map_blocks(first_lap, plan.threads, place_block)) {
    if (tally.dispute.room < dispute.room) dispute = tally.dispute;
    corridor.scatter += tally.scatter / square(plan.unit);
  }
  if (corridor.closed) add_second_lap(corridor);
  return dispute;
}

/// The number of the run that each row is in.
std::vector<std::size_t> run_of_row(std::span<const std::size_t> starts) {
  std::vector<std::size_t> runs(starts.back());
  for (std::size_t run = 1; run + 1 < starts.size(); ++run) runs[starts[run]] = 1;
  std::partial_sum(runs.begin(), runs.end(), runs.begin());
  return runs;
}

void note_dispute(Corridor& corridor, const Dispute& dispute, const char* parameter_name) {
  if (dispute.room / corridor.frame.unit >= corridor.margin + least_margin) return;
  corridor.conflict.emplace(
      fmt::format("the rows at {} = {} (the first is row {}) allow no less than {:.6g}; "
                  "choose a tolerance above that",
                  parameter_name, corridor.given_parameters[dispute.site],
                  corridor.row_number(dispute.site), dispute.spread),
      dispute.spread);
}

/// The user's parameter for each site. Where a loop has no period and no last row closes it, the
/// gap back to the start takes the mean step.
std::vector<double> site_parameters(std::span<const double> parameters,
                                    std::span<const std::size_t> starts, const Corridor& corridor) {
  std::vector<double> values = picked(parameters, starts.first(starts.size() - 1));
  if (!corridor.closed) return values;
  if (values.size() == corridor.lap) {
    const double step = (values.back() - values.front()) / static_cast<double>(corridor.lap - 1);
    values.push_back(corridor.period ? values.front() + corridor.period->length()
                                     : values.back() + step);
  }
  const double length = values.back() - values.front();
  for (std::size_t site = 1; site <= corridor.lap; ++site) values.push_back(values[site] + length);
  return values;
}

/// A site stands at the x of its first row, and the others may lie a blur away. The function moves
/// by its slope times that, and is taken to be up to four times as steep as the data.
double blur_error(std::span<const double> x, const Points& heights,
                  std::span<const std::size_t> starts, double blur) {
  double steepest = 0;
  for (std::size_t site = 1; site + 1 < starts.size(); ++site) {
    const std::size_t row = starts[site];
    steepest =
        std::max(steepest, std::abs(heights[row][0] - heights[row - 1][0]) / (x[row] - x[row - 1]));
  }
  return 4 * steepest * blur;
}

}  // namespace

bool Corridor::near_rounding() const { return margin > least_margin; }

std::size_t Corridor::first_row(std::size_t site) const {
  // Only the rows of a function may be out of order.
  const auto row = is_function() ? std::ranges::find(site_of_row, site % lap)
                                 : std::ranges::lower_bound(site_of_row, site % lap);
  return static_cast<std::size_t>(row - site_of_row.begin());
}

std::size_t Corridor::row_number(std::size_t site) const {
  return (user_rows.empty() ? first_row(site) : user_rows[first_row(site)]) + 1;
}

Corridor curve_corridor(const Points& points, const CorridorPlan& plan) {
  const auto same_place = [&](std::size_t i, std::size_t j) {
    return std::ranges::equal(points[i], points[j]);
  };
  const std::vector<std::size_t> starts = runs(points.size(), [&](std::size_t i, std::size_t j) {
    return plan.parameters.empty() ? same_place(i, j) : plan.parameters[i] == plan.parameters[j];
  });
  const std::vector<double> chords = chord_lengths(points, plan.closed, plan.threads);
  const double travel = std::accumulate(chords.begin(), chords.end(), 0.0);
  if (travel == 0) throw InvalidInput("all the points are the same; a curve needs two that differ");
  if (starts.size() == 2) throw InvalidInput("all the parameters are the same");

  Corridor corridor = framed(points, plan, travel);
  corridor.lap = starts.size() - 1;
  const bool returns = plan.closed && corridor.lap > 2 &&
                       bounds_of(points, 0, starts[1]).diagonal() == 0 &&
                       bounds_of(points, starts[corridor.lap - 1], points.size()).diagonal() == 0 &&
                       same_place(0, points.size() - 1);
  if (returns) --corridor.lap;

  const std::vector<double> bulges = plan.polyline
                                         ? std::vector<double>(points.size())
                                         : curve_bulges(points, chords, plan.closed, plan.threads);
  const Dispute dispute = place_sites(points, starts, bulges, plan, corridor);
  corridor.site_of_row = run_of_row(starts);
  if (returns && !plan.tolerances.empty()) {
    const double radius =
        std::ranges::min(plan.tolerances.subspan(starts[corridor.lap])) / plan.unit -
        corridor.margin;
    for (std::size_t site = 0; site < corridor.size(); site += corridor.lap) {
      corridor.weights[site] = std::max(corridor.weights[site], 1 / square(radius));
    }
  }
  if (!plan.parameters.empty()) {
    corridor.given_parameters = site_parameters(plan.parameters, starts, corridor);
    note_dispute(corridor, dispute, "parameter");
  }
  if (plan.round_ends) admit_round_ends(plan.corner_rows, corridor);
  corridor.stations = measure_stations(corridor);
  return corridor;
}

Corridor function_corridor(const Points& rows, const CorridorPlan& plan) {
  std::vector<double> x(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) x[i] = rows[i][0];
  std::optional<Period> period;
  if (const auto [low, high] = std::ranges::minmax(x); plan.closed && high > low) {
    period.emplace(low, high, plan.period);
    for (double& value : x) value = period->fold(value);
  }
  std::vector<std::size_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(x)) {
    std::ranges::stable_sort(order, {}, [&](std::size_t row) { return x[row]; });
    x = picked(x, order);
  }
  // Folding leaves rounding between x that are whole periods apart, but none within one period.
  const std::vector<std::size_t> starts = runs(rows.size(), [&](std::size_t i, std::size_t j) {
    return x[i] == x[j] || (period && x[j] - x[i] <= period->blur() &&
                            std::abs(rows[order[j]][0] - rows[order[i]][0]) > period->length() / 2);
  });
  if (starts.size() == 2)
    throw InvalidInput("all the x are the same; a function needs two that differ");

  Points heights(1, std::vector<double>(rows.size()));
  for (std::size_t i = 0; i < rows.size(); ++i) heights[i][0] = rows[order[i]][1];
  const std::vector<double> tolerances = picked(plan.tolerances, order);
  const std::vector<double> weights = picked(plan.weights, order);
  CorridorPlan ordered = plan;
  ordered.tolerances = tolerances;
  ordered.weights = weights;

  Corridor corridor = framed(heights, plan, 0);
  corridor.lap = starts.size() - 1;
  corridor.period = period;
  if (period && corridor.lap + 1 < rows.size()) {
    const double blurred = blur_error(x, heights, starts, period->blur()) / plan.unit;
    corridor.margin = std::max(corridor.margin, std::min(blurred, max_blur_margin));
  }
  const Dispute dispute =
      place_sites(heights, starts, function_bulges(heights, starts), ordered, corridor);
  corridor.given_parameters = site_parameters(x, starts, corridor);
  const std::vector<std::size_t> site_in_order = run_of_row(starts);
  corridor.site_of_row.resize(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) corridor.site_of_row[order[i]] = site_in_order[i];
  note_dispute(corridor, dispute, "x");
  return corridor;
}

}  // namespace batten
