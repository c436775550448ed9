// Functions that are splines in the logarithm of x, of y or of both.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include <batten/spline.hpp>

namespace batten {

inline bool has_log_x(LogAxes axes) { return axes == LogAxes::x || axes == LogAxes::xy; }
inline bool has_log_y(LogAxes axes) { return axes == LogAxes::y || axes == LogAxes::xy; }

std::vector<double> exponentials(std::vector<double> logarithms);

/// Turns derivatives of the plain spline into the user's own. `plain[k]` has derivative k at each
/// `x`, or at its logarithm, and the result is the last of those orders.
Points derivative_on_log_axes(LogAxes axes, std::span<const double> x,
                              std::span<const Points> plain);

/// Throws InvalidInput for a spline on log axes, which has no `what`.
void require_plain_axes(const Spline& spline, std::string_view what);

}  // namespace batten
