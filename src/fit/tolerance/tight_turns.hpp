#pragma once

#include <vector>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// Adds to `breaks` a close group of knots wherever the curve must turn between two long gaps that
/// leave it no room to swing out. A seed would get there only by halving the gaps again and again,
/// with ten times the knots. A function keeps the breaks that it has.
std::vector<double> with_tight_turns(const Corridor& corridor, const Stretch& stretch,
                                     const std::vector<double>& breaks, unsigned threads);

}  // namespace batten
