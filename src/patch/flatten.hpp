// Ways to lay a web flat. Each gives a place to every vertex, with the triangles anticlockwise.
#pragma once

#include "patch/web.hpp"

namespace batten::freeform {

/// A web with one rim, with lengths kept as well as they can be and the outline left free.
std::vector<Uv> flatten_freely(const Web& web);

/// A web with one rim, on the unit square. `corners` are positions in the rim, in its order, and
/// the first goes to (0, 0).
std::vector<Uv> flatten_to_square(const Web& web, const std::array<std::size_t, 4>& corners);

/// A web with two rims, at v = 0 and 1. u has the period 1.
std::vector<Uv> flatten_tube(const Web& web);

}  // namespace batten::freeform
