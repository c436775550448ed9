#pragma once

#include <vector>

#include "fit/squares/least_squares.hpp"
#include "support/meter.hpp"

namespace batten {

/// Halves the spans between `breaks` until the residuals look like noise of the given variance, and
/// the constraints can be met. The sites keep their parameters.
SquaresFit grow_to_noise(SquaresFitter& fitter, Stretch stretch, std::vector<double> breaks,
                         double variance, Meter& meter);

}  // namespace batten
