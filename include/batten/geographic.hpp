#pragma once

#include <cstddef>

#include <batten/fit.hpp>

namespace batten {

/// Fits a curve of longitudes and latitudes, in degrees, to a goal in metres on WGS 84. A third
/// coordinate is a height in metres. `latitude_axis` is 0 or 1: see `Dataset::latitude_axis`.
///
/// The spline and its report are in the coordinates of the points, and `report.choice` gives the
/// error in metres. Unless the points are a `polyline`, a step across the antimeridian goes the
/// short way, on to longitudes beyond 180. Throws as `fit` does.
[[nodiscard]] FitResult fit_geographic(const Points& points, const FitOptions& options,
                                       std::size_t latitude_axis = 1);

}  // namespace batten
