// Where a plane curve crosses itself although its points do not.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// A place on a curve that is cut into pieces.
struct Passage {
  std::size_t piece;
  double parameter;
};

using Crossing = std::array<Passage, 2>;

/// Up to `most` of the crossings of the curve, with no more than one for two short arcs of it.
/// Nothing if it is so crowded that the search would take more than linear time.
std::optional<std::vector<Crossing>> find_crossings(std::span<const Stretch> pieces,
                                                    std::size_t most);

/// Whether the polyline is seen neither to cross nor to touch itself, other than in its jitter and
/// where its ends meet.
bool is_simple(const Corridor& corridor);

}  // namespace batten
