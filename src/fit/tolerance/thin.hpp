#pragma once

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// Removes most of the spare knots of a long, densely sampled curve at once, by laying fewer for
/// a `JointFit`. Returns false, and changes nothing, unless the result is smaller, certified and
/// no less fair.
bool thin(const Corridor& corridor, Stretch& stretch);

}  // namespace batten
