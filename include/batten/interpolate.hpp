#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <batten/fit.hpp>
#include <batten/methods.hpp>
#include <batten/points.hpp>
#include <batten/result.hpp>
#include <batten/spline.hpp>

namespace batten {

/// Uniform knots, with more of them in the longer gaps (Hsieh and Chang 1994). Degrees 1 to 3.
struct VirtualKnots {
  enum class Density { distance, arc };

  /// The knots in a gap go by its chord, or by its arc on the circle through three points.
  Density density = Density::distance;
  /// About how many knots there are in all. Unset: four for each point.
  std::optional<std::size_t> total{};
  /// The weight of the points against the bending. Unset: the curve passes through them exactly.
  std::optional<double> beta{};
};

struct InterpolateOptions {
  /// For a function the points are rows (x, y), in any order.
  Kind kind = Kind::curve;
  /// 1 to 5.
  int degree = 3;
  /// Unset: a curve is closed if its last point repeats its first.
  std::optional<bool> closed{};

  /// `Spacing::automatic` adjusts the best of the others against overshoot and uneven curvature.
  Parameterization parameterization{};
  /// One parameter for each point of a curve, never decreasing, in place of a parameterization.
  std::vector<double> parameters{};
  std::optional<VirtualKnots> virtual_knots{};

  /// Directions of travel at the ends of an open curve. For a function they are (dx, dy).
  std::vector<double> start_tangent{};
  std::vector<double> end_tangent{};

  /// For a function whose rows never fall (or never rise): nor does it, between them.
  Monotone monotone = Monotone::none;
  /// For a function: interpolates the logarithms of x, of y or of both, which must be positive.
  LogAxes log = LogAxes::none;
};

/// Passes a spline through `points`, in time linear in their number.
/// Throws InvalidInput for bad points or options, and Infeasible if no spline can do it.
[[nodiscard]] FitResult interpolate(const Points& points, const InterpolateOptions& options = {});

/// Measures `result` against the `points` that it was made from. It takes longer than interpolating
/// does, so `Report::fairness` is left for the caller to fill.
[[nodiscard]] Fairness measure_fairness(const Points& points, const FitResult& result);

}  // namespace batten
