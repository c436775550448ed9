#pragma once

#include <cstddef>
#include <vector>

#include <batten/methods.hpp>

#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// The inner knots of Dung and Tjahjowidodo 2017, with their repeats, as first parameters of one
/// lap, in order. Its work on the meter is twice the number of sites.
///
/// The sites are split into pieces that each pass as one polynomial. Between each two, a knot is
/// placed by Gauss-Newton for every multiplicity, and the error and the kink choose among those.
std::vector<double> bisection_knots(const Corridor& corridor, std::size_t degree,
                                    const BisectOptions& options, unsigned threads, Meter& meter);

}  // namespace batten
