#pragma once

#include "fit/squares/least_squares.hpp"
#include "support/meter.hpp"

namespace batten {

/// Adds knots to the whole stretch `start` until its squared error is at most `limit`, it meets the
/// constraints, and it strays no more than knots can help. Throws GaveUp if the first two fail.
SquaresFit grow_to_error(SquaresFitter& fitter, const Stretch& start, double limit, Meter& meter);

}  // namespace batten
