#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace batten {

struct UnevenNoise {
  /// One for each site. Empty if the noise is even.
  std::vector<double> variances{};
  /// They follow the level of the function, as those of counts do, rather than the place.
  bool by_level = false;
};

/// Judges the squared residuals of a fit, in order and for each coordinate. `levels` are the values
/// of a function there, or empty. So many residuals as `redundancy` are worth one.
UnevenNoise find_uneven_noise(std::span<const double> squares, std::span<const double> levels,
                              double redundancy);

}  // namespace batten
