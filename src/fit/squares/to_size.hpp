#pragma once

#include <cstddef>

#include "fit/request.hpp"

namespace batten {

/// The least squared error that the effort finds for exactly `controls` control points.
///
/// Knots are added where the error is largest, with all of them free to move in between. That ends
/// in a local minimum, so knots are then moved from where they do least to where error remains.
FitResult fit_to_size(const Request& request, std::size_t controls);

/// Throws InvalidInput unless a spline that has at least `least` control points can have
/// `controls`.
void check_controls(std::size_t controls, std::size_t least, std::size_t rows);

}  // namespace batten
