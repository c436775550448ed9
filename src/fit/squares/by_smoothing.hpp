#pragma once

#include "fit/request.hpp"

namespace batten {

/// A smoothing spline on so many knots that their places do not matter.
FitResult fit_by_smoothing(const Request& request);

}  // namespace batten
