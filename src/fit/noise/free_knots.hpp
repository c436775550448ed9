// Knots that go where the data needs them, and pay for the freedom that they take.
#pragma once

#include <cstddef>
#include <vector>

#include "fit/squares/least_squares.hpp"
#include "support/meter.hpp"

namespace batten {

/// A whole stretch with the corners of the corridor. The first and last points of a noisy curve are
/// no better than the others, so its ends are loose unless the options need them.
Stretch noisy_stretch(const Corridor& corridor, const FitOptions& options);

/// Halves the spans between `breaks` until the residuals look like noise of the given variance, and
/// the constraints can be met. The sites keep their parameters.
SquaresFit grow_to_noise(SquaresFitter& fitter, Stretch stretch, std::vector<double> breaks,
                         double variance, Meter& meter);

struct FreeKnots {
  SquaresFit fit;
  /// The degrees of freedom that it has spent on the noise.
  double freedom = 0;
  /// What its residuals show, if they are independent.
  double variance = 0;
};

/// The knots and multiplicities that Schwarz's information criterion prefers, for `rows` rows whose
/// noise has at least the given variance. It adds 1 to the meter.
FreeKnots choose_free_knots(const Corridor& corridor, const FitOptions& options, double variance,
                            std::size_t rows, Meter& meter);

}  // namespace batten
