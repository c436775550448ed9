#pragma once

#include <batten/spline.hpp>

#include "fit/squares/smoothing.hpp"
#include "points/corridor.hpp"

namespace batten {

struct Estimation {
  /// That of independent noise at a site of weight 1, in the user's units.
  double variance = 0;
  Stiffness penalty{};
  /// Whether the places of the knots were fitted too.
  bool free_knots = false;
};

/// The standard error of the function `fitted` to the sites of `corridor`, as a polyline in x.
/// With a penalty it is that of the posterior, which allows for the bias of smoothing (Wahba 1983).
Spline standard_error_of(const Spline& fitted, const Corridor& corridor,
                         const Estimation& estimation);

}  // namespace batten
