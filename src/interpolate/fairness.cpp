#include "interpolate/fairness.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <batten/error.hpp>
#include <batten/interpolate.hpp>

#include "fit/log_request.hpp"
#include "spline/geometry.hpp"

namespace batten {
namespace {

/// A piece is sampled this often at first, and that often unless it is a low arch over its chord.
constexpr std::size_t coarse_steps = 8;
constexpr std::size_t fine_steps = 96;
constexpr double low_arch = 0.03;
/// Curvature below this, over the length of the chord, is rounding, and has no side.
constexpr double straight = 1e-7;
/// Outside the plane a curve seldom crosses itself, and a piece that turns this far is a loop.
constexpr double loop_turn = 1.5 * std::numbers::pi;

std::vector<double> spread(double from, double to, std::size_t steps) {
  std::vector<double> values(steps + 1);
  for (std::size_t k = 0; k <= steps; ++k)
    values[k] = std::lerp(from, to, static_cast<double>(k) / static_cast<double>(steps));
  return values;
}

/// The top of the parabola through the largest of evenly spaced values and its neighbours.
double peak_of(const std::vector<double>& values) {
  const auto top = std::ranges::max_element(values);
  if (top == values.begin() || top + 1 == values.end()) return *top;
  const double bend = 2 * top[0] - top[-1] - top[1];
  return *top + (bend > 0 ? square(top[1] - top[-1]) / (8 * bend) : 0);
}

double distance_to_polyline(const Points& line, const Vec& point) {
  double least = HUGE_VAL;
  for (std::size_t k = 1; k < line.size(); ++k)
    least = std::min(least, Segment{Vec(line[k - 1]), Vec(line[k])}.distance_to(point));
  return least;
}

/// The measure of Balta et al. 2019: from the chord to the piece, not the other way.
double deviation_of(const Segment& chord, const Points& piece) {
  const auto away = [&](double share) { return distance_to_polyline(piece, chord.at(share)); };
  const std::vector<double> shares = spread(0, 1, 2 * coarse_steps);
  double best = *std::ranges::max_element(shares, {}, away);
  for (int halvings = 1; halvings < 10; ++halvings) {
    const double step = std::ldexp(shares[1], -halvings);
    best =
        std::ranges::max({best, std::max(best - step, 0.0), std::min(best + step, 1.0)}, {}, away);
  }
  return away(best);
}

bool cross_each_other(const Segment& one, const Segment& other) {
  const auto parts = [](const Segment& line, const Segment& ends) {
    const Vec along = line.to - line.from;
    const double noise = 1e-9 * dot(along, along);
    const auto [low, high] =
        std::minmax({cross(along, ends.from - line.from), cross(along, ends.to - line.from)});
    return low < -noise && high > noise;
  };
  return parts(one, other) && parts(other, one);
}

/// Whether the plane polyline `piece` crosses itself or `before`.
bool has_crossing(const Points& before, const Points& piece) {
  const auto side = [](const Points& line, std::size_t k) {
    return Segment{Vec(line[k - 1]), Vec(line[k])};
  };
  for (std::size_t k = 1; k < piece.size(); ++k) {
    const Segment own = side(piece, k);
    for (std::size_t j = 1; j + 1 < k; ++j) {
      if (cross_each_other(own, side(piece, j))) return true;
    }
    for (std::size_t j = 1; j < before.size(); ++j) {
      if (cross_each_other(own, side(before, j))) return true;
    }
  }
  return false;
}

class Inspector {
 public:
  explicit Inspector(const Spline& curve) : curve_(curve) {}

  void add_piece(const Segment& chord, double from, double to) {
    Points piece = curve_.evaluate(spread(from, to, coarse_steps));
    std::vector<double> heights;
    for (std::size_t k = 0; k < piece.size(); ++k)
      heights.push_back(chord.distance_to(Vec(piece[k])));
    const Vec direction = chord.to - chord.from;
    const bool plain = peak_of(heights) <= low_arch * norm(direction);
    if (!plain) piece = curve_.evaluate(spread(from, to, fine_steps));
    fairness.deviations.push_back(plain ? peak_of(heights) : deviation_of(chord, piece));
    const double turn = add_bending(from, to, plain ? coarse_steps : fine_steps, norm(direction));
    const bool runs_on = plain && (before_.size() <= coarse_steps + 1) &&
                         (before_.empty() || dot(direction, direction_before_) > 0);
    if (!runs_on && (piece.dimension() == 2 ? has_crossing(before_, piece) : turn > loop_turn))
      ++fairness.loops;
    before_ = std::move(piece);
    direction_before_ = direction;
  }

  /// The pieces on either side of the seam of a loop are neighbours too.
  void close(double from, double to) {
    if (curve_.dimension() == 2 && fairness.deviations.size() > 2) {
      const Points first = curve_.evaluate(spread(from, to, fine_steps));
      fairness.loops += has_crossing(before_, first) && !has_crossing({}, first) ? 1U : 0U;
    }
    if (first_normal_ && normal_ && dot(*first_normal_, *normal_) < 0) ++fairness.inflections;
  }

  Fairness fairness;

 private:
  /// Adds to the energy and the inflections, by the midpoint rule. Returns the angle that is swept.
  double add_bending(double from, double to, std::size_t steps, double length) {
    const double step = (to - from) / static_cast<double>(2 * steps);
    const std::vector<double> t = spread(from + step / 2, to - step / 2, 2 * steps - 1);
    const Points velocities = curve_.evaluate(t, 1);
    const Points accelerations = curve_.evaluate(t, 2);
    double turn = 0;
    for (std::size_t k = 0; k < t.size(); ++k) {
      const Vec velocity(velocities[k]);
      Vec bend = curvature_vector(velocity, Vec(accelerations[k]));
      fairness.bending_energy += dot(bend, bend) * norm(velocity) * step;
      turn += norm(bend) * norm(velocity) * step;
      if (norm(bend) * length < straight) continue;
      if (bend.size() == 2) bend = Vec(std::array{cross(velocity, bend)});
      if (normal_ && dot(*normal_, bend) < 0) ++fairness.inflections;
      normal_ = bend;
      if (!first_normal_) first_normal_ = bend;
    }
    return turn;
  }

  const Spline& curve_;
  Points before_;
  Vec direction_before_{0};
  /// The side that the curve bends to: in the plane a sign, and otherwise a direction.
  std::optional<Vec> normal_;
  std::optional<Vec> first_normal_;
};

}  // namespace

Fairness fairness_of(const Spline& curve, const Points& points,
                     std::span<const double> parameters) {
  Inspector inspector(curve);
  for (std::size_t i = 1; i < parameters.size(); ++i) {
    if (parameters[i] > parameters[i - 1])
      inspector.add_piece({Vec(points[i - 1]), Vec(points[i % points.size()])}, parameters[i - 1],
                          parameters[i]);
  }
  if (curve.closed())
    inspector.close(parameters[0], *std::ranges::upper_bound(parameters, parameters[0]));
  return std::move(inspector.fairness);
}

Fairness measure_fairness(const Points& points, const FitResult& result) {
  const Spline& spline = result.spline;
  const bool function = spline.kind() == Kind::function;
  if (points.size() < 2 || points.size() != result.parameters.size() ||
      points.dimension() != (function ? 2 : spline.dimension())) {
    throw InvalidInput("these are not the points that the spline was made from");
  }
  if (spline.log_axes() != LogAxes::none) {
    const Points logarithms = logarithms_of(points, spline.log_axes());
    FitResult plain{spline.on_axes(LogAxes::none)};
    for (std::size_t row = 0; row < points.size(); ++row)
      plain.parameters.push_back(logarithms[row][0]);
    return measure_fairness(logarithms, plain);
  }
  std::vector<std::size_t> order(points.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return result.parameters[row]; });
  Points ordered;
  std::vector<double> parameters;
  for (const std::size_t row : order) {
    ordered.push_back(points[row]);
    parameters.push_back(result.parameters[row]);
  }
  const double period = spline.end() - spline.start();
  if (spline.closed() && !function && parameters.back() - parameters.front() < period * (1 - 1e-12))
    parameters.push_back(parameters.front() + period);
  return fairness_of(as_curve(spline), ordered, parameters);
}

}  // namespace batten
