#include "surface/knot_lines.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "support/ordering.hpp"
#include "support/parallel.hpp"
#include "surface/band_fit.hpp"
#include "surface/disputes.hpp"
#include "surface/loose_fit.hpp"

namespace batten {
namespace {

/// Each round of insertion adds at most this share of the lines in one direction, or the second
/// while least squares is too far off for the band.
constexpr double growth = 0.12;
constexpr double far_growth = 0.3;
/// Drawing a net into the band seldom gains more than this factor on its largest error.
constexpr double band_gain = 2.5;
/// A net that is still growing is mostly hopeless. The least sweeps show where.
constexpr BandBudget growing{.patience = 3, .least_sweeps = 8};
/// Scattered points get at most this many control points within a tolerance.
constexpr std::size_t most_scattered_within = 250'000;
/// Many scattered points are first thinned by this factor, again and again, down to the least
/// number. A prime does not fall in step with a lattice. Each level serves while it has enough
/// points for each control point.
constexpr std::size_t thinning_stride = 7;
constexpr std::size_t least_thinned = 2000;
constexpr std::size_t thinned_points_per_control = 12;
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

/// The knots at which a spline can pass through every line of a grid.
std::vector<double> interpolating_breaks(std::span<const double> lines, std::size_t degree) {
  std::vector<double> breaks{lines.front()};
  for (std::size_t i = 1; i + degree < lines.size(); ++i)
    breaks.push_back(std::midpoint(lines[i + (degree - 1) / 2], lines[i + degree / 2]));
  breaks.push_back(lines.back());
  return breaks;
}

/// More breaks along `axis`, where the excess is. Empty if there can be no more.
std::vector<double> finer_breaks(const Field& field, const LooseFit& present, std::size_t axis) {
  const std::span<const double> breaks = present.net.breaks(axis);
  const std::vector<double> excess = sums_by_span(field, axis, breaks, present.excess);
  std::vector<double> ranked = excess;
  std::ranges::sort(ranked, std::greater());
  const auto most = static_cast<std::size_t>((present.worst > band_gain ? far_growth : growth) *
                                             static_cast<double>(excess.size()));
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

class Growth {
 public:
  Growth(const Field& field, unsigned threads, Meter& meter)
      : field_(field), threads_(threads_for(field, threads)), meter_(meter) {}

  /// Ends within the radii, or before it has more than `most` control points.
  LooseFit run(const Net& start, std::size_t most) {
    LooseFit present =
        fit_loosely(field_, start.with_breaks(0, start.breaks(0)), start, stiffness_);
    while (!draw_into_band(present)) {
      meter_.add_or_throw(0);
      std::optional<LooseFit> next = finer(present, most);
      if (!next) break;
      assert(next->net.heights.size() > present.net.heights.size() && "so the loop ends");
      if (next->total_excess > stalled_share * present.total_excess &&
          stalled_points_per_control * next->net.heights.size() > field_.size())
        stiffness_ = std::max(stiffness_ / softening, least_stiffness);
      present = std::move(*next);
    }
    return present;
  }

 private:
  /// If that is tried and fails, the excess becomes the strain, which shows better what is to
  /// blame.
  bool draw_into_band(LooseFit& fit) const {
    if (fit.worst <= 1 || fit.worst > band_gain) return fit.worst <= 1;
    Net net = fit.net;
    const Strip whole = Strip::whole(field_, net);
    BandFit outcome = fit_in_band(field_, whole, Survey(field_, net, whole.points),
                                  {net.knots(1), {0, net.controls(1)}}, growing, net);
    if (!outcome.within()) {
      fit.excess = std::move(outcome.strains);
      return false;
    }
    fit.net = std::move(net);
    fit.worst = outcome.worst;
    return true;
  }

  /// With more lines in the direction in which they gain more.
  [[nodiscard]] std::optional<LooseFit> finer(const LooseFit& present, std::size_t most) const {
    std::array<std::optional<LooseFit>, 2> fits;
    std::array rates{-HUGE_VAL, -HUGE_VAL};
    parallel_for(2, threads_, [&](std::size_t axis) {
      const std::vector<double> breaks = finer_breaks(field_, present, axis);
      if (breaks.empty()) return;
      Net net = present.net.with_breaks(axis, breaks);
      if (net.heights.size() > most) return;
      const double cost = std::log(static_cast<double>(net.heights.size()) /
                                   static_cast<double>(present.net.heights.size()));
      LooseFit next = fit_loosely(field_, std::move(net), present.net, stiffness_);
      const double gain = std::log(present.total_excess / next.total_excess);
      // Where neither direction gains, the one with fewer lines is the better guess.
      rates[axis] = (gain > 0 ? gain / cost : 0) + 1 / static_cast<double>(breaks.size());
      fits[axis] = std::move(next);
    });
    return std::move(fits[rates[1] > rates[0] ? 1 : 0]);
  }

  const Field& field_;
  unsigned threads_;
  Meter& meter_;
  double stiffness_ = 1;
};

/// A net that a thinned copy of the points shows to be needed.
Net coarse_start(const Field& field, Net start, unsigned threads, Meter& meter) {
  if (field.gridded || field.size() < thinning_stride * least_thinned) return start;
  const Field fewer = field.thinned(thinning_stride);
  return Growth(fewer, threads, meter)
      .run(coarse_start(fewer, std::move(start), threads, meter),
           fewer.size() / thinned_points_per_control)
      .net;
}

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
  if (field.gridded) return plenty;
  return std::min(plenty, field.promised() ? most_scattered_within : max_scattered_controls);
}

unsigned threads_for(const Field& field, unsigned threads) {
  constexpr std::size_t least_shared_points = 4000;
  return field.size() < least_shared_points ? 1 : thread_count(threads);
}

Net insert_lines(const Field& field, Net start, Meter& meter, unsigned threads) {
  start = coarse_start(field, std::move(start), threads, meter);
  LooseFit fit = Growth(field, threads, meter).run(start, most_controls_for(field, start.degree));
  if (fit.worst > 1)
    refuse_near(
        field, static_cast<std::size_t>(std::ranges::max_element(fit.excess) - fit.excess.begin()));
  return std::move(fit.net);
}

}  // namespace batten
