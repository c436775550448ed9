#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "points/corridor.hpp"

namespace batten {

/// The distance travelled up to each site. Where the sites are far apart it is chord length. Jitter
/// within the tolerance adds almost nothing, so a pause takes up almost no range.
std::vector<double> measure_stations(const Corridor& corridor);

/// Fills in any stations after site `end` with those of the lap before, moved on by its length.
void repeat_lap(std::size_t end, std::span<double> stations);

/// A point of the polyline, a share of the way along a gap.
struct GapPlace {
  std::size_t gap;
  double share;
};

/// A closed corridor wraps around and an open one stops at its ends. The search starts from the
/// site `near`.
GapPlace place_of_station(const Corridor& corridor, double station, std::size_t near);

template <std::size_t D = 0>
Vector<D> point_at_station(const Corridor& corridor, double station, std::size_t near) {
  const auto [gap, share] = place_of_station(corridor, station, near);
  return corridor.along_gap<D>(gap, share);
}

}  // namespace batten
