#pragma once

#include <cstddef>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// The passes of `perturb` that are worth their time, for a fit of so many spans in all.
std::size_t perturbing_passes(const Corridor& corridor, std::size_t spans);

/// Pruning ends where no single knot can go, which is seldom the fewest. This walks on from there:
/// at each span in turn it adds knots at random, prunes others, and keeps the result unless it is
/// larger. The stretch keeps the promise throughout. Its work on the meter is `work`.
void perturb(const Corridor& corridor, std::size_t passes, unsigned threads, Stretch& stretch,
             Meter& meter, double work);

}  // namespace batten
