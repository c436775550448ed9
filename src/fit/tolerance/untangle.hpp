#pragma once

#include <functional>
#include <span>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// What untangling may do to a whole piece, in a narrower corridor.
struct Remedies {
  /// Makes `piece`, which has the given index, anew.
  std::function<void(const Corridor& narrowed, std::size_t index, Stretch& piece)> refit;
  /// A piece that was made anew is faired once nothing crosses, as it may be made anew again.
  std::function<void(const Corridor& narrowed, Stretch& piece)> fair;
};

/// Where a simple outline comes nearer to itself than twice the tolerance, as at the tail of an
/// airfoil, the corridor lets its curve cross. This narrows the corridor at each crossing and
/// refits the curve there, or failing that the whole piece. Returns false if a simple outline is
/// left crossed.
bool untangle(const Corridor& corridor, std::span<Stretch> pieces, const Remedies& remedies,
              Meter& meter);

}  // namespace batten
