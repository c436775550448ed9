#pragma once

#include <cstddef>

#include <batten/fit.hpp>

namespace batten {

/// The least squared error that the effort finds for exactly `controls` control points.
///
/// Knots are added where the error is largest, with all of them free to move in between. That ends
/// in a local minimum, so knots are then moved from where they do least to where error remains.
FitResult fit_to_size(const Points& points, const FitOptions& options, std::size_t controls);

}  // namespace batten
