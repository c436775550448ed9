#pragma once

#include <vector>

#include "surface/projector.hpp"

namespace batten {

struct BandFit {
  /// The largest error of a point of the strip, over its radius.
  double worst = HUGE_VAL;
  /// No heights on these knots are likely to do better than this.
  double lower_bound = HUGE_VAL;
  /// For each point of the strip, the square of what its error has beyond the radius, and their
  /// sum.
  std::vector<double> excess{};
  double total_excess = HUGE_VAL;

  [[nodiscard]] bool within() const { return worst <= 1; }
};

struct BandBudget {
  int steps;
  /// It stops once the lower bound is above this, but not before `least_steps`.
  double hopeless = 1;
  int least_steps = 2;
  double stiffness = 1;
};

/// Moves the lines of `strip` until every point is within its radius, if that can be done. It
/// alternates between the surfaces on these knots and the band around the data, with a memory of
/// what the band has refused (the method of Douglas and Rachford).
BandFit fit_in_band(const Field& field, const Strip& strip, const BandBudget& budget, Net& net);

}  // namespace batten
