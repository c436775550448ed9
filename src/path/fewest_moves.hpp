#pragma once

#include <cstddef>
#include <vector>

#include "path/track.hpp"
#include "solve/draft.hpp"
#include "support/meter.hpp"

namespace batten {

/// What a search for moves works with. `Track` keeps memory, so each thread makes its own.
struct PathSearch {
  const Corridor& corridor;
  /// The share of the corridor's radii that the moves may use.
  double share;
  /// In the frame of the corridor.
  double max_radius;
  Effort effort;
  Meter& meter;
};

/// Few lines, arcs and helices from the site `first` to the site `last`, both met exactly. The
/// joints between them may lie anywhere in the corridor, and need not be tangent. The work on the
/// meter is the number of gaps.
std::vector<Leg> fewest_moves(const PathSearch& search, std::size_t first, std::size_t last,
                              unsigned threads);

}  // namespace batten
