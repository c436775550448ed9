#pragma once

#include "points/corridor.hpp"

namespace batten {

/// For a function with constraints on its shape: a corridor inside `corridor` whose polyline meets
/// them. Least squares on finer and finer knots tends to that polyline, so a seed ends inside.
/// The corridor must have no conflict.
Corridor shaped_corridor(const Corridor& corridor);

/// Why there is no such polyline, if so: the constraints conflict with each other, or with the
/// tolerance. A search would be slow to find that out.
std::optional<Infeasible> shape_conflict(const Corridor& corridor);

}  // namespace batten
