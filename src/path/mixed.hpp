#pragma once

#include "path/chain.hpp"
#include "path/fewest_moves.hpp"
#include "path/path_builder.hpp"

namespace batten {

/// Adds to `part` the links of `chain` where the points truly lie on a line or a circle, and
/// splines, tangent to them, in the place of the rest.
void add_mixed(const PathSearch& search, Chain chain, unsigned threads, PathPart& part);

}  // namespace batten
