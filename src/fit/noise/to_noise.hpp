#pragma once

#include "fit/noise/noise_model.hpp"
#include "fit/request.hpp"

namespace batten {

/// The free knots that the information criterion prefers, for independent noise of about the
/// standard deviation `noise`.
FitResult fit_to_noise(const Request& request, double noise);

/// Fits free knots and learns from their residuals until the model of the noise holds. Then a
/// penalised spline competes with them. If the options ask for smoothing, the result is the
/// smoothing spline for that noise instead.
FitResult fit_to_noise(const Request& request, const NoiseModel& first_model);

}  // namespace batten
