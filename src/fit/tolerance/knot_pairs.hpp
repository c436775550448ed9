#pragma once

#include "fit/optimise/stretch.hpp"

namespace batten {

/// Doubles every inner knot of a whole cubic stretch, without changing its curve. Its spans are
/// then Bézier curves that share only their tangents, and pruning takes the knots in pairs.
void pair_knots(Stretch& stretch);

}  // namespace batten
