#pragma once

#include "points/corridor.hpp"

namespace batten {

/// For a function with constraints on its shape: a corridor inside `corridor` whose polyline meets
/// them. Least squares on finer and finer knots tends to that polyline, so a seed ends inside.
/// Throws Infeasible, with the rows and the least tolerance, if there is no such polyline.
Corridor shaped_corridor(const Corridor& corridor);

/// Throws Infeasible if the constraints on a function's shape, its pins and its tangents conflict
/// with each other, whatever the errors may be. A search would be slow to find that out.
void check_shape_is_possible(const Corridor& corridor);

}  // namespace batten
