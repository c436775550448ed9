#pragma once

#include <cstddef>
#include <span>

#include "fit/certify/promise.hpp"

namespace batten {

/// How far a spline goes beyond what the promise allows. It is negative where there is room left.
struct Excess {
  double amount;
  /// The index of the row, or of the row before the gap, at which it is reached.
  std::size_t index = 0;
};

/// A proved bound on the excess over all gaps, if that is above `least`, and otherwise `least`.
/// `errors` are those at each index.
Excess excess_between_rows(const Promise& promise, const Spline& spline,
                           std::span<const double> errors, Excess least, unsigned threads);

}  // namespace batten
