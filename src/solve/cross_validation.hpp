#pragma once

#include <functional>
#include <optional>

#include "solve/skyline.hpp"

namespace batten {

/// Least squares with the normal matrix `gram`, plus epsilon times the quadratic form `energy`.
/// The two have the same outline.
struct PenalisedProblem {
  const Skyline& gram;
  const Skyline& energy;
  /// The number of values that are fitted.
  double observations;
  /// Solves with the factors of gram + epsilon energy, and returns the sum of the squared errors.
  std::function<double(double epsilon, const Skyline& factors)> squared_error;
  /// Where the noise is known: the squared error that a degree of freedom must gain.
  std::optional<double> price{};
};

struct Validated {
  double epsilon = 0;
  /// The generalised cross-validation score (Craven and Wahba 1979). With a price, the squared
  /// error plus that of the freedom (Mallows 1973).
  double score = 0;
  /// The trace of the hat matrix.
  double freedom = 0;
};

/// The score is infinite if the equations cannot be solved.
Validated validate(const PenalisedProblem& problem, double epsilon);

/// The epsilon with the least score, from 10^`lowest` to 10^`highest` times the one at which the
/// two matrices have the same trace.
Validated cross_validate(const PenalisedProblem& problem, int lowest, int highest);

}  // namespace batten
