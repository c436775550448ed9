#pragma once

#include <cstddef>

#include <batten/interpolate.hpp>

namespace batten {

/// The curve of Hsieh and Chang 1994, with a parameter for each of `points` and, if it is closed,
/// one for the return. No two points in a row are equal.
///
/// The knots are uniform, and each point lies on one. Those between are virtual: they have no
/// point, and the curve bends there as little as it can.
FitResult through_virtual_knots(const Points& points, bool closed, std::size_t degree,
                                const VirtualKnots& options);

}  // namespace batten
