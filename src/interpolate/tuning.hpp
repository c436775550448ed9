#pragma once

#include <string>
#include <vector>

#include "interpolate/collocation.hpp"

namespace batten {

struct Tuned {
  std::vector<double> parameters;
  Layout layout;
  /// The spacing that it started from.
  std::string origin;
};

/// Parameters for `points` that keep the curve near its chords, with an even curvature and no loop.
/// It starts from the best of the published spacings, and does not depend on units or, for a loop,
/// on the first point.
Tuned tune_parameters(const Points& points, Collocation how);

}  // namespace batten
