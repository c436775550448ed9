#include "points/spikes.hpp"

#include <algorithm>
#include <array>

#include "points/stencil.hpp"

namespace batten {
namespace {

/// In deviations. Normal noise does not get so far in a billion rows.
constexpr double spike_level = 6.5;
/// Without it, its neighbours miss by less than this share of its miss, in variance.
constexpr double neighbour_share = 0.1;
/// The stencils reach this far on each side.
constexpr std::size_t spike_reach = 3;

}  // namespace

std::vector<std::size_t> find_spikes(const Corridor& corridor, double deviation) {
  const double least = square(spike_level * deviation);
  std::vector<std::size_t> spikes;
  for (std::size_t i = spike_reach; i + spike_reach < corridor.lap; ++i) {
    const Segment across{corridor.site(i - 1), corridor.site(i + 1)};
    if (corridor.weights[i] * square(across.distance_to(corridor.site(i))) < least / 2) continue;
    const double own = miss_of(corridor, i, std::array{i - 2, i - 1, i + 1, i + 2}).variance();
    if (own < least) continue;
    const double beside =
        std::max(miss_of(corridor, i - 1, std::array{i - 3, i - 2, i + 1, i + 2}).variance(),
                 miss_of(corridor, i + 1, std::array{i - 2, i - 1, i + 2, i + 3}).variance());
    if (beside < neighbour_share * own) spikes.push_back(i);
  }
  return spikes;
}

}  // namespace batten
