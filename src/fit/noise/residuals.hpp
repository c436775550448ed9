#pragma once

#include <cmath>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "support/columns.hpp"

namespace batten {

/// The point of a stretch's draft at the parameter of each of its sites.
Columns fitted_points(const Stretch& stretch);

/// From those points to the sites. Where the sites may slide, up to `slide` of what lies along the
/// curve is taken out, since sliding would remove it.
Columns residuals_of(const Corridor& corridor, const Stretch& stretch, double slide = HUGE_VAL);

/// Moves the sites that may slide to their feet on the draft, keeping their order.
void slide_to_feet(const Corridor& corridor, Stretch& stretch);

}  // namespace batten
