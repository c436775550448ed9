#pragma once

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// Looks for peaks of the curvature among `spans`. Fairs harder around each, and where that is not
/// enough spends a knot on it. A peak that the data itself demands stays.
void mend_hooks(const Corridor& corridor, Range spans, Stretch& stretch);

}  // namespace batten
