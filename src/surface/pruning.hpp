#pragma once

#include <batten/methods.hpp>

#include "support/meter.hpp"
#include "surface/net.hpp"

namespace batten {

/// Removes the knot lines that the others can do without, once they have moved. `net` is within
/// the radii throughout. Its work on the meter is 1.
void prune_lines(const Field& field, Effort effort, unsigned threads, Net& net, Meter& meter);

}  // namespace batten
