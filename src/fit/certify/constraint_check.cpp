#include "fit/certify/constraint_check.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "points/rounding.hpp"
#include "spline/basis.hpp"
#include "spline/geometry.hpp"

namespace batten {
namespace {

/// How far rounding may have moved a parameter against the knots.
double parameter_blur(const Spline& spline) {
  return evaluation_rounding * std::max(-spline.start(), spline.end());
}

/// The span on one side of `t`, and `t` within its lap.
std::pair<std::size_t, double> beside(const Spline& spline, double t, Side side) {
  const double nudge = (side == Side::after ? 1 : -1) * parameter_blur(spline);
  const double nudged = wrap(spline, wrap(spline, t) + nudge);
  return {knots_of(spline).span_at(nudged), nudged - nudge};
}

Vec derivative_on(const Spline& spline, std::size_t span, double t, std::size_t order) {
  const Knots knots = knots_of(spline);
  return combine(spline.control_points(), span, knots.degree, knots.basis(span, t, order));
}

}  // namespace

bool passes_through(const Spline& spline, double t, std::span<const double> point,
                    double precision) {
  const auto [span, at] = beside(spline, t, Side::after);
  return distance(derivative_on(spline, span, at, 0), Vec(point)) <=
         precision + 2 * parameter_blur(spline) * norm(derivative_on(spline, span, at, 1));
}

bool heads_along(const Spline& spline, double t, Side side, std::span<const double> tangent,
                 double precision) {
  if (tangent.empty()) return true;
  const auto [span, at] = beside(spline, t, side);
  const Knots knots = knots_of(spline);
  const BasisValues weights = knots.basis(span, at, 1);
  double doubt = 2 * parameter_blur(spline) * norm(derivative_on(spline, span, at, 2));
  for (std::size_t k = 0; k <= knots.degree; ++k) doubt += precision * std::abs(weights[k]);
  const Vec velocity = derivative_on(spline, span, at, 1);
  if (spline.kind() == Kind::function)
    return std::abs(velocity[0] - tangent[1] / tangent[0]) <= doubt;
  const Vec heading = unit(Vec(tangent));
  const double forward = dot(velocity, heading);
  return forward > 0 && norm(velocity - forward * heading) <= doubt;
}

const char* broken_shape(const Spline& spline, const FitOptions& options, double precision) {
  if (spline.kind() != Kind::function) return nullptr;
  const std::vector<double>& y = spline.control_points().values();
  const std::vector<double>& t = spline.knots();
  const std::size_t degree = knots_of(spline).degree;
  for (std::size_t i = 0; i < y.size(); ++i) {
    if (y[i] < options.lower_bound.value_or(-HUGE_VAL) - precision) return "above its lower bound";
    if (y[i] > options.upper_bound.value_or(HUGE_VAL) + precision) return "below its upper bound";
    const double rise = i > 0 ? y[i] - y[i - 1] : 0;
    if (options.monotone == Monotone::up && rise < -precision) return "monotone up";
    if (options.monotone == Monotone::down && rise > precision) return "monotone down";
    if (i < 2 || !(options.convex || options.concave)) continue;
    const double before = t[i - 1 + degree] - t[i - 1];
    const double share = before / (before + (t[i + degree] - t[i]));
    const double sag = std::lerp(y[i - 2], y[i], share) - y[i - 1];
    if (options.convex && !(sag >= -precision)) return "convex";
    if (options.concave && !(sag <= precision)) return "concave";
  }
  return nullptr;
}

}  // namespace batten
