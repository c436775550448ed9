#pragma once

#include "points/corridor.hpp"

namespace batten {

/// For a function with constraints on its shape: a corridor inside `corridor` whose polyline meets
/// them. Least squares on finer and finer knots tends to that polyline, so a seed ends inside.
/// Throws Infeasible, with the rows and the least tolerance, if there is no such polyline.
Corridor witness_corridor(const Corridor& corridor);

}  // namespace batten
