// Roots and extrema. Both are read off the stops of one coordinate: the places between which it
// only rises, only falls, or jumps.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"
#include "spline/log_axes.hpp"

namespace batten {
namespace {

/// Values that differ by less than this share of the largest control point count as equal. A value
/// of degree 5 takes some twenty roundings, and the control points come with a few of their own.
constexpr double equal_value_share = 64 * std::numeric_limits<double>::epsilon();

/// Bisection ends at neighbouring doubles, but near 0 those are needlessly dense.
constexpr int max_bisections = 80;

/// A knot, a turn, or a run of them that have one value. On a loop it may run across the seam.
struct Stop {
  double value;
  /// Where it begins and ends, and the spans there.
  double from;
  double to;
  std::size_t first_span;
  std::size_t last_span;
  /// A turn in it, if it has one: that is known far better than where the value stops changing.
  double place;
  /// It holds a whole span, so it is a stretch and not a point that rounding has blurred.
  bool stretch = false;

  void extend(const Stop& next) {
    to = next.to;
    last_span = next.last_span;
    stretch = stretch || next.stretch;
  }
};

/// One coordinate of a spline, on the axes of its knots and control points.
class Coordinate {
 public:
  Coordinate(const Spline& spline, std::optional<std::size_t> axis)
      : spline_(spline), knots_(knots_of(spline)), axis_(axis.value_or(0)) {
    if (axis_ >= spline.dimension() || (!axis && spline.kind() == Kind::curve)) {
      throw InvalidInput(
          fmt::format("axis must name a coordinate, from 0 to {}", spline.dimension() - 1));
    }
    for (std::size_t i = 0; i < knots_.controls(); ++i)
      rounding_ = std::max(rounding_, equal_value_share * std::abs(control(i)));
  }

  [[nodiscard]] bool equal(double a, double b) const { return std::abs(a - b) <= rounding_; }

  /// In order, each with another value than the one before. A loop's seam is in the first.
  [[nodiscard]] std::vector<Stop> stops() const {
    std::vector<Stop> stops;
    for (std::size_t span = 0; span < knots_.spans(); ++span) {
      if (knots_.width(span) > 0) add_stops(span, stops);
    }
    if (spline_.closed() && stops.size() > 1) {
      stops.back().extend(stops.front());
      stops.back().place = stops.front().place;
      stops.front() = stops.back();
      stops.pop_back();
    }
    return stops;
  }

  /// Where a derivative passes `level`, given that it does so once from `low` to `high`.
  [[nodiscard]] double crossing(std::size_t span, double low, double high, double level,
                                std::size_t order) const {
    const bool below = at(span, low, order) < level;
    for (int step = 0; step < max_bisections; ++step) {
      const double middle = low + (high - low) / 2;
      const double value = at(span, middle, order);
      if (value == level || middle == low || middle == high) return middle;
      ((value < level) == below ? low : high) = middle;
    }
    return low;
  }

 private:
  [[nodiscard]] double control(std::size_t i) const { return spline_.control_points()[i][axis_]; }

  [[nodiscard]] double at(std::size_t span, double t, std::size_t order) const {
    const BasisValues weights = knots_.basis(span, t, order);
    // Differences keep a large offset out of the rounding of a derivative.
    const double offset = order > 0 ? control(span) : 0;
    double sum = 0;
    for (std::size_t k = 0; k <= knots_.degree; ++k)
      sum += weights[k] * (control(span + k) - offset);
    return sum;
  }

  /// The ends of a span, and between them the places where a derivative changes its sign. It can
  /// do so only once between two such places of the next derivative.
  [[nodiscard]] std::vector<double> sign_changes(std::size_t span, std::size_t order) const {
    std::vector<double> places{knots_.left(span)};
    if (order < knots_.degree) {
      const std::vector<double> bounds = sign_changes(span, order + 1);
      for (std::size_t k = 1; k < bounds.size(); ++k) {
        if ((at(span, bounds[k - 1], order) < 0) != (at(span, bounds[k], order) < 0))
          places.push_back(crossing(span, bounds[k - 1], bounds[k], 0, order));
      }
    }
    places.push_back(knots_.right(span));
    return places;
  }

  void add_stops(std::size_t span, std::vector<Stop>& stops) const {
    const std::vector<double> places = sign_changes(span, 1);
    for (std::size_t k = 0; k < places.size(); ++k) {
      const double t = places[k];
      const Stop next{at(span, t, 0), t, t, span, span, t};
      if (stops.empty() || !equal(stops.back().value, next.value)) {
        stops.push_back(next);
        continue;
      }
      Stop& stop = stops.back();
      stop.extend(next);
      if (k > 0 && k + 1 < places.size()) stop.place = t;
      if (k + 1 == places.size() && stop.from <= places.front()) stop.stretch = true;
    }
  }

  const Spline& spline_;
  Knots knots_;
  std::size_t axis_;
  double rounding_ = 0;
};

/// A parameter on the axis of the knots, as the user has it.
double users_parameter(const Spline& spline, double t) {
  const Knots knots = knots_of(spline);
  if (t <= knots.start()) return spline.start();
  if (t >= knots.end()) return spline.closed() ? spline.start() : spline.end();
  return has_log_x(spline.log_axes()) ? std::exp(t) : t;
}

double middle_of(const Spline& spline, const Stop& stop) {
  const double lap = stop.to < stop.from ? spline.end() - spline.start() : 0;
  return wrap(spline, stop.from + (stop.to - stop.from + lap) / 2);
}

}  // namespace

std::vector<double> Spline::roots(double level, std::optional<std::size_t> axis) const {
  if (std::isnan(level)) throw InvalidInput("level is nan; it must be a number");
  const Coordinate coordinate(*this, axis);
  if (has_log_y(log_axes_)) level = level > 0 ? std::log(level) : -HUGE_VAL;
  const auto side = [&](const Stop& stop) {
    return coordinate.equal(stop.value, level) ? 0 : std::copysign(1.0, stop.value - level);
  };
  const std::vector<Stop> stops = coordinate.stops();
  std::vector<double> found;
  for (std::size_t k = 0; k < stops.size(); ++k) {
    const Stop& stop = stops[k];
    if (side(stop) == 0) found.push_back(stop.stretch ? stop.from : stop.place);
    if (side(stop) == 0 && stop.stretch) found.push_back(stop.to);
    if (k + 1 == stops.size() && !closed_) break;
    const Stop& next = stops[(k + 1) % stops.size()];
    if (side(stop) * side(next) >= 0) continue;
    const bool jumps = stop.last_span != next.first_span;
    found.push_back(jumps ? stop.to
                          : coordinate.crossing(stop.last_span, stop.to, next.from, level, 0));
  }
  for (double& t : found) t = users_parameter(*this, t);
  std::ranges::sort(found);
  found.erase(std::ranges::unique(found).begin(), found.end());
  return found;
}

std::vector<Extremum> Spline::extrema(std::optional<std::size_t> axis) const {
  const std::vector<Stop> stops = Coordinate(*this, axis).stops();
  const std::size_t count = stops.size();
  std::vector<Extremum> found;
  for (std::size_t k = 0; count > 1 && k < count; ++k) {
    const Stop& stop = stops[k];
    // The one neighbour of an open end stands for both.
    const Stop& before = stops[k > 0 || closed_ ? (k + count - 1) % count : k + 1];
    const Stop& after = stops[k + 1 < count || closed_ ? (k + 1) % count : k - 1];
    const bool maximum = stop.value > before.value;
    if (maximum != (stop.value > after.value)) continue;
    found.push_back({users_parameter(*this, stop.stretch ? middle_of(*this, stop) : stop.place),
                     has_log_y(log_axes_) ? std::exp(stop.value) : stop.value, maximum});
  }
  // A stop that runs across the seam comes first, but its middle may come last.
  if (found.size() > 1 && found[0].parameter > found[1].parameter)
    std::ranges::rotate(found, found.begin() + 1);
  return found;
}

}  // namespace batten
