#pragma once

#include <cstddef>
#include <vector>

#include "points/corridor.hpp"

namespace batten {

/// The distance travelled up to each site. Where the sites are far apart it is chord length. Jitter
/// within the tolerance adds almost nothing, so a pause takes up almost no range.
std::vector<double> measure_stations(const Corridor& corridor);

/// The point of the polyline at `station`. A closed corridor wraps around and an open one stops at
/// its ends. The search starts from the site `near`.
Vec point_at_station(const Corridor& corridor, double station, std::size_t near);

}  // namespace batten
