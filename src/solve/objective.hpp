#pragma once

#include <cmath>
#include <cstddef>

#include "solve/linear_condition.hpp"
#include "solve/penalty.hpp"
#include "solve/samples.hpp"

namespace batten {

/// The cost of a sample as a function of s, its weighted squared distance:
///
///     f(s) = base s + s^k / k,   k = 2^sharpness.
///
/// Sharpness 0 is least squares. Each step up moves the optimum nearer to the least largest error.
struct Loss {
  /// Keeps samples with small errors in play, and with them the equations well conditioned.
  static constexpr double base = 0.01;

  int sharpness = 0;

  /// k.
  [[nodiscard]] double power() const { return 1U << static_cast<unsigned>(sharpness); }

  template <class Number>
  struct Terms {
    Number value;
    /// f'(s).
    Number slope;
    /// f''(s).
    Number bend;
  };

  template <class Number>
  [[nodiscard]] Terms<Number> operator()(const Number& s) const {
    if (sharpness == 0) return {s, 1, 0};
    Number below = 1;  // Becomes s^(k - 2) = s^2 s^4 ... s^(k / 2).
    Number squared = s;
    for (int i = 1; i < sharpness; ++i) {
      squared *= squared;
      below *= squared;
    }
    const double k = power();
    return {s * (base + below * s * (1 / k)), base + below * s, (k - 1) * below};
  }

  /// The ratio of the errors that have these two total losses.
  [[nodiscard]] double error_ratio(double loss, double other) const {
    double ratio = loss / other;
    for (int i = 0; i <= sharpness; ++i) ratio = std::sqrt(ratio);
    return ratio;
  }
};

/// What a Gauss-Newton step minimises: the sum of the loss over the samples.
struct Objective {
  Samples samples;
  /// One over the square of the distance that counts as an error of 1.
  const double* weights;
  /// 1 where the parameter will follow the curve to the foot of the target, 0 where it is held.
  /// Null holds them all.
  const double* slides = nullptr;
  Loss loss{};
  /// A sliding sample resists movement along the curve by this over the length of its span,
  /// relative to movement across it. Without that the step would go beyond its linear model.
  double drag = 0;
  /// What the control points must meet after the step.
  std::span<const LinearCondition> conditions{};
  Penalty* penalty = nullptr;
};

}  // namespace batten
