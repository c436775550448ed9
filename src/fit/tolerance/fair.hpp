#pragma once

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// Spends the slack that pruning has left in `stretch` on making its curvature even. It stays
/// certified throughout, and the time is linear in its length.
void make_fair(const Corridor& corridor, unsigned threads, Stretch& stretch, Meter& meter);

}  // namespace batten
