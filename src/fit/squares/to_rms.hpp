#pragma once

#include "fit/request.hpp"

namespace batten {

/// A small spline whose RMS error is at most `rms`.
FitResult fit_to_rms(const Request& request, double rms);

}  // namespace batten
