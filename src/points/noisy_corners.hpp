#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "points/corridor.hpp"

namespace batten {

/// The corners of a curve whose sites have noise of the standard deviation `noise`, as sites of one
/// lap, in order. Single sites say too little there, so runs of them are fitted: a corner is where
/// two lines fit far better than an arc, and as well as any smooth bend. `least_turn` is in
/// radians.
std::vector<std::size_t> find_noisy_corners(const Corridor& corridor, double noise,
                                            std::optional<double> least_turn);

}  // namespace batten
