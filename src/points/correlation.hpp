// Noise that neighbours have in common is hidden from a stencil of neighbours.
#pragma once

#include <optional>

#include "points/corridor.hpp"
#include "points/noise.hpp"

namespace batten {

struct CommonNoise {
  /// Of all the noise of one site, in the frame of the corridor.
  double deviation = 0;
  /// The number of sites in a row that are worth one with noise of its own.
  double redundancy = 1;
};

/// The redundancy of noise in which each value keeps this share of the one before.
inline double redundancy_of(double memory) { return (1 + memory) / (1 - memory); }

/// If the sites come in tight clusters that each share their noise. `own` is the usual estimate.
std::optional<CommonNoise> find_shared_noise(const Corridor& corridor, const Noise& own);

/// Compares the misses of ever wider stencils. Under white noise they stay the same, and under
/// correlated noise they rise gently to a plateau. Once they see the shape they rise steeply.
/// The estimate is a low one, and unset if no correlation shows.
std::optional<CommonNoise> find_drift(const Corridor& corridor, const Noise& own);

}  // namespace batten
