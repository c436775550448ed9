#pragma once

#include <functional>
#include <span>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// Makes `piece`, which has the given index, anew in a narrower corridor.
using Refit = std::function<void(const Corridor& narrowed, std::size_t index, Stretch& piece)>;

/// Where a simple outline comes nearer to itself than twice the tolerance, as at the tail of an
/// airfoil, the corridor lets its curve cross. This narrows the corridor at each crossing and
/// refits the curve there, or failing that the whole piece. Returns false if a simple outline is
/// left crossed.
bool untangle(const Corridor& corridor, std::span<Stretch> pieces, const Refit& refit,
              Meter& meter);

}  // namespace batten
