#pragma once

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// Removes most of the spare knots of a long, densely sampled curve at once, by laying fewer and
/// optimising them all together. That is quicker than a window for each, and lets the parameters
/// slide farther. Returns false, and changes nothing, unless the result is smaller, certified and
/// no less fair.
bool thin(const Corridor& corridor, Stretch& stretch);

}  // namespace batten
