#pragma once

#include <span>

#include "fit/optimise/stretch.hpp"
#include "fit/request.hpp"

namespace batten {

/// The smallest spline within the tolerance that the effort finds.
FitResult fit_to_tolerance(const Request& request);

/// Joins pieces that keep the promise, into a result that claims the tolerance.
FitResult result_within(const Request& request, const Corridor& corridor,
                        std::span<Stretch> pieces);

}  // namespace batten
