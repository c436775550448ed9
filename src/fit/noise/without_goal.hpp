#pragma once

#include "fit/request.hpp"

namespace batten {

/// Fits noisy data to its noise, and clean data to a tolerance that suits it. With a smoothing in
/// the options, both get a smoothing spline.
FitResult fit_without_goal(const Request& request);

}  // namespace batten
