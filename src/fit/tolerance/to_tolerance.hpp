#pragma once

#include <span>
#include <vector>

#include "fit/optimise/stretch.hpp"
#include "fit/request.hpp"

namespace batten {

/// The smallest spline within the tolerance that the effort finds.
FitResult fit_to_tolerance(const Request& request);

/// The same in the corridor's frame, cut at the sites `corners`.
std::vector<Stretch> smallest_pieces(const Corridor& corridor, std::span<const std::size_t> corners,
                                     const FitOptions& options);

/// Joins pieces that keep the promise, into a result that claims the tolerance.
FitResult result_within(const Request& request, const Corridor& corridor,
                        std::span<Stretch> pieces);

}  // namespace batten
