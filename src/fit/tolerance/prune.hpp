#pragma once

#include "fit/optimise/stretch.hpp"
#include "fit/tolerance/removal.hpp"
#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// Removes what knots it can from a stretch that keeps the promise, which it does throughout.
/// A long stretch is cut into chunks of a fixed size, so time is linear and threads change nothing.
/// Its work on the meter is its number of sites.
void prune(const Corridor& corridor, const Budget& budget, unsigned threads, Stretch& stretch,
           Meter& meter);

}  // namespace batten
