#include "surface/squares.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>

#include <batten/error.hpp>

#include "support/effort.hpp"
#include "support/parallel.hpp"
#include "surface/knot_lines.hpp"
#include "surface/loose_fit.hpp"

namespace batten {
namespace {

/// The penalty on bending is weaker here than against a tolerance, since nothing undoes its bias.
constexpr double stiffness = 0.01;
/// See `masses_of`. Moves start a little bolder than the 1/9 that suits a smooth surface. One that
/// fails divides the power by `power_cut`, and below `least_power` the lines have settled.
constexpr double first_power = 0.15;
constexpr double power_cut = 3;
constexpr double least_power = first_power / 20;
/// A change in the number of lines cannot be taken back if it overshoots, so it is more cautious.
constexpr double resizing_power = first_power / 2;
/// Spans with no error keep some width.
constexpr double floor_share = 1e-4;
/// A nudge moves a line by about this share of a span. The share is halved after each pass that
/// leaves `idle_share` of the error.
constexpr double first_nudge = 0.4;
constexpr double least_nudge = 0.01;
constexpr double idle_share = 0.98;
/// Where neither direction gains, the one with fewer lines is the better guess. It is credited with
/// this share of the error, over the square of its spans.
constexpr double tie_share = 0.01;
/// The visits of a point that placing the lines may cost at the default effort. Factoring n
/// unknowns costs about as much as n^2 / `pairs_per_visit` of them.
constexpr double placing_work = 3e6;
constexpr double pairs_per_visit = 200;
/// One move in each direction, and the number after which more gain nothing.
constexpr int least_moves = 2;
constexpr int most_moves = 30;
/// Growth may overshoot by nearly a quarter of the lines, so half of that is taken back first.
constexpr std::size_t lines_per_retreat = 8;
/// Each round of growth adds this share of the lines in one direction.
constexpr double line_growth = 0.3;
/// The criterion may rise this many times in a row before the search ends.
constexpr int patience = 5;

/// The lines along `axis` spread anew over `count` spans, by their errors.
SquaresNet respaced(const Field& field, const SquaresNet& fit, std::size_t axis, std::size_t count,
                    double power) {
  const std::span<const double> breaks = fit.net.breaks(axis);
  const std::vector<double> masses =
      masses_of(sums_by_span(field, axis, breaks, fit.squares), power, floor_share);
  return least_squares(
      field, fit.net.with_breaks(axis, equalised_breaks(field, axis, breaks, masses, count)),
      &fit.net);
}

void move_lines(const Field& field, int moves, SquaresNet& fit, Meter& meter) {
  std::array powers{first_power, first_power};
  for (int move = 0; move < moves; ++move) {
    meter.add_or_throw(0);
    const auto axis = static_cast<std::size_t>(move % 2);
    const std::size_t spans = fit.net.knots(axis).spans();
    if (spans == 1 || powers[axis] < least_power) continue;
    SquaresNet moved = respaced(field, fit, axis, spans, powers[axis]);
    if (moved.total < fit.total && moved.net.heights.size() == fit.net.heights.size()) {
      fit = std::move(moved);
    } else {
      powers[axis] /= power_cut;
    }
  }
}

/// Tries each line a little to either side, in at most `fits` whole fits.
void nudge_lines(const Field& field, int fits, SquaresNet& fit, Meter& meter) {
  for (double share = first_nudge; share > least_nudge && fits > 0;) {
    const double before = fit.total;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      for (std::size_t move = 2; move < 2 * fit.net.knots(axis).spans() && fits-- > 0; ++move) {
        meter.add_or_throw(0);
        const std::span<const double> old = fit.net.breaks(axis);
        std::vector<double> masses(old.size() - 1, 1);
        masses[move / 2 - move % 2] += share;
        masses[move / 2 - 1 + move % 2] -= share;
        SquaresNet moved = least_squares(
            field,
            fit.net.with_breaks(axis, equalised_breaks(field, axis, old, masses, masses.size())),
            &fit.net);
        if (moved.total < fit.total && moved.net.heights.size() == fit.net.heights.size())
          fit = std::move(moved);
      }
    }
    if (fit.total >= idle_share * before) share /= 2;
  }
}

/// More lines in the direction in which each gains more. Nothing if neither has room.
std::optional<SquaresNet> grown(const Field& field, const SquaresNet& fit,
                                std::size_t most_controls, unsigned threads,
                                std::optional<std::size_t> only_axis = {}) {
  std::array<std::optional<SquaresNet>, 2> fits;
  std::array rates{-HUGE_VAL, -HUGE_VAL};
  parallel_for(2, threads_for(field, threads), [&](std::size_t axis) {
    const std::size_t spans = fit.net.knots(axis).spans();
    std::size_t count =
        spans + 1 + static_cast<std::size_t>(line_growth * static_cast<double>(spans));
    if (field.gridded)
      count = std::min(count, std::max(field.places[axis].size(), fit.net.degree) - fit.net.degree);
    if (axis != only_axis.value_or(axis) || count <= spans ||
        (count + fit.net.degree) * fit.net.controls(1 - axis) > most_controls)
      return;
    SquaresNet next = respaced(field, fit, axis, count, resizing_power);
    const auto added =
        static_cast<double>(next.net.heights.size()) - static_cast<double>(fit.net.heights.size());
    if (added <= 0) return;
    rates[axis] = (std::max(fit.total - next.total, 0.0) +
                   tie_share * fit.total / static_cast<double>(spans * spans)) /
                  added;
    fits[axis] = std::move(next);
  });
  return std::move(fits[!fits[0] || rates[1] > rates[0] ? 1 : 0]);
}

}  // namespace

SquaresNet least_squares(const Field& field, Net net, const Net* near) {
  std::ranges::fill(net.heights, 0);
  SquaresNet fit{std::move(net)};
  if (!solve_squares(field, near, stiffness, fit.net, fit.squares)) return fit;
  fit.total = 0;
  for (std::size_t i = 0; i < field.size(); ++i)
    fit.total += fit.squares[i] *= field.weight(i) * fit.squares[i];
  return fit;
}

SquaresNet net_of_size(const Field& field, std::size_t degree, std::array<std::size_t, 2> controls,
                       Effort effort, Meter& meter) {
  assert(controls[0] > degree && controls[1] > degree);
  Net net = Net::flat(field, degree);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    net = net.with_breaks(axis, equalised_breaks(field, axis, net.breaks(axis), std::array{1.0},
                                                 controls[axis] - degree));
  }
  SquaresNet fit = least_squares(field, std::move(net));
  // Large problems get fewer moves, since each is a whole fit.
  const double work = static_cast<double>(field.size()) +
                      square(static_cast<double>(fit.net.heights.size())) / pairs_per_visit;
  const double fits = placing_work / work * by_effort(effort, 0.1, 1.0, 10.0);
  move_lines(field, static_cast<int>(std::clamp<double>(fits, least_moves, most_moves)), fit,
             meter);
  nudge_lines(field, static_cast<int>(fits), fit, meter);
  return fit;
}

SquaresNet net_within_error(const Field& field, std::size_t degree, double limit, Meter& meter,
                            unsigned threads) {
  SquaresNet fit = least_squares(field, Net::flat(field, degree));
  while (fit.total > limit) {
    std::optional<SquaresNet> next = grown(field, fit, most_controls_for(field, degree), threads);
    if (!next) {
      const double least = field.unit * std::sqrt(fit.total / static_cast<double>(field.size()));
      throw GaveUp(
          fmt::format("the most knots that a surface may have leave an RMS error of {:.6g}", least),
          least);
    }
    fit = std::move(*next);
    move_lines(field, least_moves, fit, meter);
  }
  // The last round has overshot, so lines are taken back in ever smaller numbers.
  for (std::size_t step =
           std::max(fit.net.controls(0), fit.net.controls(1)) / lines_per_retreat + 1;
       step > 0;) {
    const std::size_t before = fit.net.heights.size();
    for (std::size_t axis = 0; axis < 2; ++axis) {
      meter.add_or_throw(0);
      const std::size_t spans = fit.net.knots(axis).spans();
      if (spans <= step) continue;
      if (SquaresNet fewer = respaced(field, fit, axis, spans - step, resizing_power);
          fewer.total <= limit)
        fit = std::move(fewer);
    }
    if (fit.net.heights.size() == before) step /= 2;
  }
  assert(!(fit.total > limit));
  return fit;
}

SquaresNet net_by_criterion(const Field& field, std::size_t degree, double negligible,
                            std::size_t most_controls, Meter& meter, unsigned threads) {
  const auto count = static_cast<double>(field.size());
  const auto criterion = [&](const SquaresNet& fit) {
    return count * std::log(std::max(fit.total, negligible)) +
           static_cast<double>(fit.net.heights.size()) * std::log(count);
  };
  SquaresNet fit = least_squares(field, Net::flat(field, degree));
  SquaresNet best = fit;
  // With fewer than two points to a control point, the criterion would reward interpolation.
  most_controls = std::min(most_controls, field.size() / 2);
  for (int misses = 0; misses < patience && fit.total > negligible;) {
    // One more line can gain nothing where two would gain much, so after a miss both directions
    // grow.
    std::optional<SquaresNet> next;
    if (misses > 0)
      next = grown(field, fit, most_controls, threads, static_cast<std::size_t>(misses % 2));
    if (!next) next = grown(field, fit, most_controls, threads);
    if (!next) break;
    fit = std::move(*next);
    move_lines(field, least_moves, fit, meter);
    misses = criterion(fit) < criterion(best) ? 0 : misses + 1;
    if (misses == 0) best = fit;
  }
  return best;
}

}  // namespace batten
