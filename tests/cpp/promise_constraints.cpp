// The part of the promise that the user adds: pins, tangents and shape.
#include <fmt/format.h>

#include <array>

#include "tests/cpp/promise.hpp"

namespace batten::testing {
namespace {

const char* broken_shape(const Spline& spline, const FitOptions& options, Real slack) {
  constexpr int steps = 400;
  std::vector<Real> y;
  for (int k = 0; k <= steps; ++k)
    y.push_back(de_boor(
        spline, std::lerp<Real>(spline.start(), spline.end(), static_cast<Real>(k) / steps))[0]);
  for (std::size_t k = 0; k < y.size(); ++k) {
    if (y[k] < options.lower_bound.value_or(-HUGE_VAL) - slack ||
        y[k] > options.upper_bound.value_or(HUGE_VAL) + slack)
      return "it passes a bound";
    const Real rise = k > 0 ? y[k] - y[k - 1] : 0;
    if ((options.monotone == Monotone::up && rise < -slack) ||
        (options.monotone == Monotone::down && rise > slack))
      return "it is not monotone";
    const Real bend = k > 1 ? rise - (y[k - 1] - y[k - 2]) : 0;
    if ((options.convex && bend < -slack) || (options.concave && bend > slack))
      return "it bends the wrong way";
  }
  return "";
}

/// Whether the spline travels along `tangent` at `t`.
bool heads_along(const Spline& spline, Real t, std::span<const double> tangent, double scale) {
  if (tangent.empty() || spline.degree() == 1) return true;
  const auto at = static_cast<double>(t);
  const Point velocity = point_of(spline(at, 1));
  // The control points are rounded, and `t` lies a few doubles beside its place.
  const auto after = std::ranges::upper_bound(
      spline.knots(), std::min(at, std::nextafter(spline.end(), -HUGE_VAL)));
  const Real blur = 16 * double_spacing * std::max(-spline.start(), spline.end());
  const Real precision =
      1e-7L * scale + 16 * double_spacing * magnitude_of(spline.control_points());
  const Real doubt = 2 * spline.degree() * precision / (after[0] - after[-1]) +
                     blur * length(point_of(spline(at, 2)));
  if (spline.kind() == Kind::function)
    return std::abs(velocity[0] - tangent[1] / tangent[0]) <= doubt;
  const Point wanted = point_of(tangent);
  const Real forward = inner(velocity, wanted) / inner(wanted, wanted);
  return forward > 0 &&
         length(minus(velocity, mix(Point(wanted.size()), wanted, forward))) <= doubt;
}

Real least_kept_parameter(const FitResult& result) {
  double least = HUGE_VAL;
  for (std::size_t row = 0; row < result.parameters.size(); ++row) {
    if (!std::ranges::binary_search(result.report.outliers, row))
      least = std::min(least, result.parameters[row]);
  }
  return least;
}

}  // namespace

std::string broken_constraint(const Points& points, const FitResult& result,
                              const FitOptions& options, double scale) {
  const Spline& spline = result.spline;
  const bool function = spline.kind() == Kind::function;
  const Real slack = 1e-6L * scale + 1e-13L * magnitude_of(spline.control_points());
  // Far from 0, a parameter is itself rounded.
  const Real blur = 8 * double_spacing * std::max(-spline.start(), spline.end());
  for (const std::size_t row : options.pins) {
    const Real t = folded(spline, result.parameters[row]);
    const Point at = de_boor(spline, t);
    const Real miss = length(minus(at, point_of(points[row].last(spline.dimension()))));
    if (miss > slack + length(minus(de_boor(spline, t + blur), at)))
      return fmt::format("it misses the pin at row {} by {}", row + 1, miss);
  }
  // A loop leaves its seam and comes back to it, perhaps at a corner.
  const Real seam = folded(spline, least_kept_parameter(result));
  // Far from 0, a turn at the seam may be over within the blur, so it looks nearer too.
  const auto heads_from_seam = [&](Real side, Real open_end, std::span<const double> tangent) {
    return std::ranges::any_of(std::array{blur, blur / 8}, [&](Real nudge) {
      const Real t = spline.closed() ? folded(spline, seam + side * nudge) : open_end;
      return heads_along(spline, t, tangent, scale);
    });
  };
  if (!heads_from_seam(1, spline.start(), options.start_tangent))
    return "it starts in another direction";
  if (!heads_from_seam(-1, spline.end(), options.end_tangent))
    return "it ends in another direction";
  return function ? broken_shape(spline, options, slack) : "";
}

}  // namespace batten::testing
