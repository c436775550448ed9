#pragma once

#include <cstddef>
#include <vector>

#include "points/corridor.hpp"

namespace batten {

/// The sites, in order, that lie far from their neighbours while those agree with each other, under
/// noise of the given standard deviation. It is a quick look, which misses outliers that are near
/// an end or each other.
std::vector<std::size_t> find_spikes(const Corridor& corridor, double deviation);

}  // namespace batten
