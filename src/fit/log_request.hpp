// A request on log axes is the plain request for the logarithms of its rows.
#pragma once

#include <batten/fit.hpp>
#include <batten/interpolate.hpp>

namespace batten {

FitResult fit_on_log_axes(const Points& points, const FitOptions& options);
FitResult interpolate_on_log_axes(const Points& points, const InterpolateOptions& options);

/// Rows (x, y) with the logarithms taken. Throws InvalidInput for a value that has none.
Points logarithms_of(const Points& rows, LogAxes axes);

}  // namespace batten
