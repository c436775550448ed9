#include "surface/knot_lines.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "support/effort.hpp"
#include "support/ordering.hpp"
#include "surface/band_fit.hpp"
#include "surface/disputes.hpp"

namespace batten {
namespace {

/// Each round of insertion adds at most this share of the lines in one direction.
constexpr double growth = 0.12;
/// A net that is still growing is mostly hopeless, and shows it within a few steps.
constexpr BandBudget growing{.steps = 60, .hopeless = 1, .least_steps = 5};
/// Spans with less than this share of the largest excess are not split.
constexpr double least_share = 0.05;
/// Scattered points never need more control points than this many each, unless some disagree.
constexpr std::size_t controls_per_point = 4;
/// However few the points, a net may have this many lines each way for each unit of its degree.
constexpr std::size_t spare_lines_per_degree = 5;
/// A new line widens the share of its own span by this, and of those beside it by half the rest.
/// That keeps the widths graded.
constexpr double own_mass = 0.5;
constexpr double neighbour_mass = (1 - own_mass) / 2;

/// Insertion has stalled if a round leaves this share of the excess, though the net already has a
/// control point for every few points. It is then the penalty on bending that holds the surface
/// back, so that is divided by `softening`, down to what still keeps the equations regular.
constexpr double stalled_share = 0.8;
constexpr std::size_t stalled_points_per_control = 4;
constexpr double softening = 3;
constexpr double least_stiffness = 1e-4;

/// A removal gets more steps than an insertion, since it is a near thing and its strip is small.
constexpr BandBudget pruning{.steps = 80};
/// The sweeps take turns at moving from 1 up to this many lines on each side of a removed one. Once
/// each reach has had an idle sweep, more would only repeat them.
constexpr int most_reach = 3;
/// See `masses_of`. The excess is 0 in most spans, and the floor keeps those from being starved.
constexpr double excess_power = 0.12;
constexpr double excess_floor = 0.2;

/// The rough cost of fitting a strip, in visits of a point of a grid. Scattered points cannot be
/// solved one direction at a time, so they pay more for each point and far more for each unknown.
double work_of(const Field& field, const Strip& strip, const Net& net) {
  const std::size_t per_point = field.gridded ? 1 : 3;
  const std::size_t per_control = field.gridded ? 4 : 120;
  return static_cast<double>(per_point * strip.points.size() +
                             per_control * strip.lines.size() * net.controls(1));
}

struct Candidate {
  Net net;
  BandFit outcome;
};

/// The knots at which a spline can pass through every line of a grid.
std::vector<double> interpolating_breaks(std::span<const double> lines, std::size_t degree) {
  std::vector<double> breaks{lines.front()};
  for (std::size_t i = 1; i + degree < lines.size(); ++i)
    breaks.push_back(std::midpoint(lines[i + (degree - 1) / 2], lines[i + degree / 2]));
  breaks.push_back(lines.back());
  return breaks;
}

/// More breaks along `axis`, where the excess is. Empty if there can be no more.
std::vector<double> finer_breaks(const Field& field, const Candidate& present, std::size_t axis) {
  const std::span<const double> breaks = present.net.breaks(axis);
  const std::vector<double> excess = sums_by_span(field, axis, breaks, present.outcome.excess);
  std::vector<double> ranked = excess;
  std::ranges::sort(ranked, std::greater());
  const auto most = static_cast<std::size_t>(growth * static_cast<double>(excess.size()));
  const double threshold = std::max(ranked[most], least_share * ranked[0]);
  std::vector<double> masses(excess.size(), 1);
  std::size_t count = excess.size();
  for (std::size_t span = 0; span < excess.size(); ++span) {
    if (excess[span] < threshold) continue;
    ++count;
    masses[span] += own_mass;
    masses[span - std::min<std::size_t>(span, 1)] += neighbour_mass;
    masses[std::min(span + 1, masses.size() - 1)] += neighbour_mass;
  }
  if (field.gridded && count + present.net.degree >= field.places[axis].size()) {
    const std::vector<double> all = interpolating_breaks(field.places[axis], present.net.degree);
    return all.size() > breaks.size() ? all : std::vector<double>();
  }
  std::vector<double> finer = equalised_breaks(field, axis, breaks, masses, count);
  return finer.size() > breaks.size() ? finer : std::vector<double>();
}

struct PruneBudget {
  /// The most times that each line is tried.
  int sweeps;
  /// The times that the lines around a removed one may move, and the lower bound at which that is
  /// futile.
  int moves;
  double hopeless;
  /// The visits of a point or a control point, in all, after which no further removal is tried.
  double work;

  static PruneBudget of(Effort effort) {
    return by_effort<PruneBudget>(effort, {.sweeps = 1, .moves = 0, .hopeless = 1, .work = 1e7},
                                  {.sweeps = 6, .moves = 3, .hopeless = 1.25, .work = 4e7},
                                  {.sweeps = 20, .moves = 8, .hopeless = 1.5, .work = 8e8});
  }
};

class LinePruner {
 public:
  explicit LinePruner(Effort effort) : budget_(PruneBudget::of(effort)) {}

  /// Tries each line along x once. Returns whether any went.
  bool sweep(const Field& field, Net& net, int round, Meter& meter) {
    const std::size_t before = net.heights.size();
    const std::size_t reach = 1 + static_cast<std::size_t>(round % most_reach);
    for (std::size_t line = 1; line < net.knots(0).spans() && budget_.work > 0; ++line) {
      meter.add_or_throw(0);
      // Passing over the next line thins them evenly.
      if (try_remove(field, line, reach, net)) ++line;
    }
    return net.heights.size() < before;
  }

  [[nodiscard]] int sweeps() const { return budget_.sweeps; }

 private:
  /// Removes break `line`, and shares its room among the `reach` breaks on each side.
  bool try_remove(const Field& field, std::size_t line, std::size_t reach, Net& net) {
    const std::span<const double> old = net.breaks(0);
    assert(line > 0 && line + 1 < old.size() && "the edges of the rectangle stay");
    const Range spans{line - std::min(line, reach + 1), std::min(line + reach + 1, old.size() - 1)};
    std::vector<double> local(old.begin() + static_cast<std::ptrdiff_t>(spans.first),
                              old.begin() + static_cast<std::ptrdiff_t>(spans.last) + 1);
    std::vector<double> masses(spans.size(), 1);
    for (int move = 0; move <= budget_.moves; ++move) {
      local = equalised_breaks(field, 0, local, masses, spans.size() - 1);
      if (local.size() != spans.size()) return false;
      Net trial = with_local_breaks(net, spans, local);
      // Only the basis functions that have one of the moved knots change, and one more on each side
      // helps them.
      const Strip strip = Strip::of(field, trial,
                                    {spans.first - std::min<std::size_t>(spans.first, 1),
                                     std::min(spans.last + net.degree, trial.controls(0))});
      const BandFit outcome = fit_in_band(field, strip, pruning, trial);
      budget_.work -= work_of(field, strip, net);
      if (outcome.within()) {
        net = std::move(trial);
        return true;
      }
      if (outcome.lower_bound > budget_.hopeless) return false;
      masses = masses_of(sums_by_span(field, 0, local, outcome.excess, strip.points.first),
                         excess_power, excess_floor);
    }
    return false;
  }

  /// The net with one span fewer among `spans`. The lines of control points there are a start.
  static Net with_local_breaks(const Net& net, Range spans, std::span<const double> local) {
    Net trial = net;
    std::vector<double>& knots = trial.knot_values[0];
    const auto first =
        knots.erase(knots.begin() + static_cast<std::ptrdiff_t>(spans.first + net.degree));
    std::ranges::copy(local, first);
    const auto row =
        trial.heights.begin() +
        static_cast<std::ptrdiff_t>((spans.first + spans.last + net.degree) / 2 * net.controls(1));
    trial.heights.erase(row, row + static_cast<std::ptrdiff_t>(net.controls(1)));
    assert(std::ranges::is_sorted(knots));
    assert(trial.heights.size() == trial.controls(0) * trial.controls(1));
    return trial;
  }

  PruneBudget budget_;
};

}  // namespace

std::vector<double> sums_by_span(const Field& field, std::size_t axis,
                                 std::span<const double> breaks, std::span<const double> values,
                                 std::size_t first_point) {
  assert(breaks.size() >= 2 && first_point + values.size() <= field.size());
  std::vector<double> sums(breaks.size() - 1);
  const std::span<const double> inner = breaks.subspan(1, sums.size() - 1);
  std::size_t span = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == 0) continue;
    span = count_up_to(inner, field.place(axis, first_point + i), span);
    sums[span] += values[i];
  }
  return sums;
}

std::vector<double> masses_of(std::vector<double> errors, double power, double floor_share) {
  const double mean =
      std::accumulate(errors.begin(), errors.end(), 0.0) / static_cast<double>(errors.size());
  for (double& error : errors)
    error = mean > 0 && std::isfinite(mean) ? std::pow(error / mean + floor_share, power) : 1;
  return errors;
}

std::size_t most_controls_for(const Field& field, std::size_t degree) {
  const std::size_t spare_lines = spare_lines_per_degree * degree;
  const std::size_t plenty = controls_per_point * field.size() + spare_lines * spare_lines;
  return field.gridded ? plenty : std::min(plenty, max_scattered_controls);
}

Net insert_lines(const Field& field, Net start, Meter& meter) {
  BandBudget budget = growing;
  const auto tried = [&](Net net) {
    meter.add_or_throw(0);
    BandFit outcome = fit_in_band(field, Strip::whole(field, net), budget, net);
    return Candidate{std::move(net), std::move(outcome)};
  };
  Candidate present = tried(std::move(start));
  while (!present.outcome.within()) {
    std::optional<Candidate> best;
    double best_rate = -HUGE_VAL;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const std::vector<double> breaks = finer_breaks(field, present, axis);
      if (breaks.empty() || (best && best->outcome.within())) continue;
      Net net = present.net.with_breaks(axis, breaks);
      if (net.heights.size() > most_controls_for(field, net.degree)) continue;
      const double cost = std::log(static_cast<double>(net.heights.size()) /
                                   static_cast<double>(present.net.heights.size()));
      Candidate next = tried(std::move(net));
      const double gain = std::log(present.outcome.total_excess / next.outcome.total_excess);
      // Where neither direction gains, the one with fewer lines is the better guess.
      const double rate = next.outcome.within()
                              ? HUGE_VAL
                              : std::max(gain / cost, 0.0) + 1 / static_cast<double>(breaks.size());
      if (!best || rate > best_rate) {
        best_rate = rate;
        best = std::move(next);
      }
    }
    if (!best)
      refuse_near(field, static_cast<std::size_t>(std::ranges::max_element(present.outcome.excess) -
                                                  present.outcome.excess.begin()));
    assert(best->net.heights.size() > present.net.heights.size() && "so the loop ends");
    if (best->outcome.total_excess > stalled_share * present.outcome.total_excess &&
        stalled_points_per_control * best->net.heights.size() > field.size()) {
      budget.stiffness = std::max(budget.stiffness / softening, least_stiffness);
    }
    present = std::move(*best);
  }
  return std::move(present.net);
}

void prune_lines(const Field& field, Effort effort, Net& net, Meter& meter) {
  const Field across = field.transposed();
  LinePruner pruner(effort);
  for (int round = 0, idle = 0; round < pruner.sweeps() && idle < most_reach; ++round) {
    bool removed = pruner.sweep(field, net, round, meter);
    net = net.transposed();
    removed |= pruner.sweep(across, net, round, meter);
    net = net.transposed();
    idle = removed ? 0 : idle + 1;
    meter.add_or_throw(1.0 / pruner.sweeps());
  }
}

}  // namespace batten
