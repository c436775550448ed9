#pragma once

#include <cstddef>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "solve/power_form.hpp"

namespace batten {

/// Counts the places where a curve does what its data does not: where it runs backwards, as it must
/// in a loop, or all but stops, as it does in a cusp. The corridor has room for small ones, and the
/// optimiser would use them to fake corners. A span so narrow that rounding would spoil it counts
/// too.
std::size_t count_flaws(const Corridor& corridor, const Stretch& stretch, const PowerForm& form);

}  // namespace batten
