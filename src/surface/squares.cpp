#include "surface/squares.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include <batten/error.hpp>

#include "support/effort.hpp"
#include "surface/knot_lines.hpp"
#include "surface/projector.hpp"

namespace batten {
namespace {

/// The penalty on bending is weaker here than against a tolerance, since nothing undoes its bias.
constexpr double stiffness = 0.01;
constexpr double first_power = 0.15;
constexpr double floor_share = 1e-4;
/// Each round of growth adds this share of the lines in one direction.
constexpr double growth = 0.3;
/// The criterion may rise this many times in a row before the search ends.
constexpr int patience = 5;

/// The lines along `axis` spread anew over `count` spans, by their errors.
SquaresNet respaced(const Field& field, const SquaresNet& fit, std::size_t axis, std::size_t count,
                    double power) {
  const std::span<const double> breaks = fit.net.breaks(axis);
  const std::vector<double> masses =
      masses_of(sums_by_span(field, axis, breaks, fit.squares), power, floor_share);
  return least_squares(
      field, fit.net.with_breaks(axis, equalised_breaks(field, axis, breaks, masses, count)));
}

void move_lines(const Field& field, int moves, SquaresNet& fit, Meter& meter) {
  std::array powers{first_power, first_power};
  for (int move = 0; move < moves; ++move) {
    meter.add_or_throw(0);
    const auto axis = static_cast<std::size_t>(move % 2);
    const std::size_t spans = fit.net.knots(axis).spans();
    if (spans == 1 || powers[axis] < first_power / 20) continue;
    SquaresNet moved = respaced(field, fit, axis, spans, powers[axis]);
    if (moved.total < fit.total && moved.net.heights.size() == fit.net.heights.size()) {
      fit = std::move(moved);
    } else {
      powers[axis] /= 3;
    }
  }
}

/// Tries each line a little to either side, in at most `fits` whole fits.
void nudge_lines(const Field& field, int fits, SquaresNet& fit, Meter& meter) {
  for (double share = 0.4; share > 0.01 && fits > 0;) {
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
            fit.net.with_breaks(axis, equalised_breaks(field, axis, old, masses, masses.size())));
        if (moved.total < fit.total && moved.net.heights.size() == fit.net.heights.size())
          fit = std::move(moved);
      }
    }
    if (fit.total >= 0.98 * before) share /= 2;
  }
}

/// More lines in the direction in which each gains more. Nothing if neither has room.
std::optional<SquaresNet> grown(const Field& field, const SquaresNet& fit,
                                std::size_t most_controls,
                                std::optional<std::size_t> only_axis = {}) {
  std::optional<SquaresNet> best;
  double best_rate = 0;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::size_t spans = fit.net.knots(axis).spans();
    std::size_t count = spans + 1 + static_cast<std::size_t>(growth * static_cast<double>(spans));
    if (field.gridded)
      count = std::min(count, std::max(field.places[axis].size(), fit.net.degree) - fit.net.degree);
    if (axis != only_axis.value_or(axis) || count <= spans ||
        (count + fit.net.degree) * fit.net.controls(1 - axis) > most_controls)
      continue;
    SquaresNet next = respaced(field, fit, axis, count, first_power / 2);
    const auto added =
        static_cast<double>(next.net.heights.size()) - static_cast<double>(fit.net.heights.size());
    // Where neither direction gains, the one with fewer lines is the better guess.
    const double rate = (std::max(fit.total - next.total, 0.0) +
                         0.01 * fit.total / static_cast<double>(spans * spans)) /
                        added;
    if (added > 0 && (!best || rate > best_rate)) {
      best_rate = rate;
      best = std::move(next);
    }
  }
  return best;
}

}  // namespace

SquaresNet least_squares(const Field& field, Net net) {
  std::ranges::fill(net.heights, 0);
  SquaresNet fit{std::move(net), field.heights};
  const std::unique_ptr<Projector> projector =
      make_projector(field, fit.net, Strip::whole(field, fit.net), stiffness);
  if (!projector) return fit;
  // The second move takes out most of the bias of the penalty.
  for (const bool fresh : {true, false}) {
    projector->move(fit.squares, fresh, fit.net);
    projector->find_errors(fit.net, fit.squares);
    for (double& error : fit.squares) error = -error;
  }
  fit.total = 0;
  for (std::size_t i = 0; i < field.size(); ++i)
    fit.total += fit.squares[i] *= field.weight(i) * fit.squares[i];
  return fit;
}

SquaresNet net_of_size(const Field& field, std::size_t degree, std::array<std::size_t, 2> controls,
                       Effort effort, Meter& meter) {
  Net net = Net::flat(field, degree);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    net = net.with_breaks(axis, equalised_breaks(field, axis, net.breaks(axis), std::array{1.0},
                                                 controls[axis] - degree));
  }
  SquaresNet fit = least_squares(field, std::move(net));
  // Large problems get fewer moves, since each is a whole fit.
  const double work =
      static_cast<double>(field.size()) + square(static_cast<double>(fit.net.heights.size())) / 200;
  const double fits = 3e6 / work * by_effort(effort, 0.1, 1.0, 10.0);
  move_lines(field, static_cast<int>(std::clamp(fits, 2.0, 30.0)), fit, meter);
  nudge_lines(field, static_cast<int>(fits), fit, meter);
  return fit;
}

SquaresNet net_within_error(const Field& field, std::size_t degree, double limit, Meter& meter) {
  SquaresNet fit = least_squares(field, Net::flat(field, degree));
  while (fit.total > limit) {
    std::optional<SquaresNet> next = grown(field, fit, most_controls_for(field, degree));
    if (!next) {
      const double least = field.unit * std::sqrt(fit.total / static_cast<double>(field.size()));
      throw Infeasible(
          fmt::format("the most knots that a surface may have leave an RMS error of {:.6g}", least),
          least);
    }
    fit = std::move(*next);
    move_lines(field, 2, fit, meter);
  }
  // The last round has overshot, so lines are taken back in ever smaller numbers.
  for (std::size_t step = std::max(fit.net.controls(0), fit.net.controls(1)) / 8 + 1; step > 0;) {
    const std::size_t before = fit.net.heights.size();
    for (std::size_t axis = 0; axis < 2; ++axis) {
      meter.add_or_throw(0);
      const std::size_t spans = fit.net.knots(axis).spans();
      if (spans <= step) continue;
      if (SquaresNet fewer = respaced(field, fit, axis, spans - step, first_power / 2);
          fewer.total <= limit)
        fit = std::move(fewer);
    }
    if (fit.net.heights.size() == before) step /= 2;
  }
  return fit;
}

SquaresNet net_by_criterion(const Field& field, std::size_t degree, double negligible,
                            std::size_t most_controls, Meter& meter) {
  const auto count = static_cast<double>(field.size());
  const auto criterion = [&](const SquaresNet& fit) {
    return count * std::log(std::max(fit.total, negligible)) +
           static_cast<double>(fit.net.heights.size()) * std::log(count);
  };
  SquaresNet fit = least_squares(field, Net::flat(field, degree));
  SquaresNet best = fit;
  most_controls = std::min(most_controls, field.size() / 2);
  for (int misses = 0; misses < patience && fit.total > negligible;) {
    // One more line can gain nothing where two would gain much, so after a miss both directions
    // grow.
    std::optional<SquaresNet> next;
    if (misses > 0) next = grown(field, fit, most_controls, static_cast<std::size_t>(misses % 2));
    if (!next) next = grown(field, fit, most_controls);
    if (!next) break;
    fit = std::move(*next);
    move_lines(field, 2, fit, meter);
    misses = criterion(fit) < criterion(best) ? 0 : misses + 1;
    if (misses == 0) best = fit;
  }
  return best;
}

}  // namespace batten
