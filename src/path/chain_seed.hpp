#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "path/chain.hpp"
#include "path/fewest_moves.hpp"

namespace batten {

/// Chains that keep the promise and pass through the sites `stops`, in order. The first and the
/// last stop are corners or ends, unless `smooth_loop` says that they are one smooth point. The
/// chains meet at the stops, and where the points turn right back.
std::vector<Chain> seed_chains(const PathSearch& search, std::span<const std::size_t> stops,
                               bool smooth_loop, unsigned threads);

}  // namespace batten
