#pragma once

#include <cstddef>
#include <span>

#include "points/corridor.hpp"

namespace batten {

/// How far a site lies from the polynomial through some of its neighbours.
struct Miss {
  double squared_distance;
  /// What that would be on average, for each coordinate that is free to miss, under noise of
  /// variance 1 at weight 1.
  double gain;

  [[nodiscard]] double variance() const { return squared_distance / gain; }
};

/// There are at most six `neighbours`, in order. Where the sites may slide, only the distance
/// across the curve counts.
Miss miss_of(const Corridor& corridor, std::size_t site, std::span<const std::size_t> neighbours);

/// The same miss as a vector, from the polynomial to the site.
Vec offset_of(const Corridor& corridor, std::size_t site, std::span<const std::size_t> neighbours);

}  // namespace batten
