#pragma once

#include "fit/request.hpp"

namespace batten {

/// The knots, their multiplicities and any smoothing that Schwarz's information criterion prefers,
/// for noise of about the standard deviation `noise`.
FitResult fit_to_noise(const Request& request, double noise);

/// The same, but where the residuals are far larger in some parts than in others, it fits again
/// with each row weighted by the noise around it.
FitResult fit_to_uneven_noise(const Request& request, double noise);

}  // namespace batten
