#pragma once

#include <batten/fit.hpp>

#include "fit/request.hpp"

namespace batten {

/// Whether the result is a `SegmentPath`.
inline bool makes_path(Segments segments) {
  return segments != Segments::spline && segments != Segments::beziers;
}

/// Why these options cannot be fitted as their `segments`, or null.
const char* obstacle_to_segments(const Points& points, const FitOptions& options);

/// The arcs, tangent arcs or mixed segments of a request with a tolerance.
FitResult fit_path(const Request& request);

}  // namespace batten
