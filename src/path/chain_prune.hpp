#pragma once

#include "path/chain.hpp"
#include "path/fewest_moves.hpp"

namespace batten {

/// Merges what links it can of a chain, makes lines of those that can be lines, and brings the rest
/// near to the points. The chain keeps the promise throughout.
void prune_chain(const PathSearch& search, unsigned threads, Chain& chain);

}  // namespace batten
