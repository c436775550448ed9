#pragma once

#include <cmath>
#include <cstddef>
#include <span>

#include "fit/certify/promise.hpp"

namespace batten {

/// After so many halvings a hull is its curve to every digit, and its own reach is taken.
inline constexpr int max_excess_halvings = 26;

/// How far a spline goes beyond what the promise allows. It is negative where there is room left.
struct Excess {
  double amount;
  /// The index of the row, or of the row before the gap, at which it is reached.
  std::size_t index = 0;

  /// Makes a bound take in a point that was `found` in `gap`. A point that is near the bound raises
  /// it by a little headroom, so that the hulls around that point can get under.
  void take_in(double found, std::size_t gap) {
    constexpr double nearness = 1e-4;
    constexpr double headroom = 0.02;
    if (found + nearness * std::abs(found) > amount)
      *this = {found + headroom * std::abs(found), gap};
  }
};

/// A proved bound on the excess over all gaps, if that is above `least`, and otherwise `least`.
/// `errors` are those at each index.
Excess excess_between_rows(const Promise& promise, const Spline& spline,
                           std::span<const double> errors, Excess least, unsigned threads);

Excess excess_between_rows(const Promise& promise, const SegmentPath& path,
                           std::span<const double> errors, Excess least, unsigned threads);

}  // namespace batten
