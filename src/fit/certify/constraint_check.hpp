// Checks of a finished spline against what the user knows of its shape. Each allows its control
// points to be off by `precision`.
#pragma once

#include <span>

#include <batten/fit.hpp>

namespace batten {

/// Whether the spline is at `point` at the parameter `t`.
bool passes_through(const Spline& spline, double t, std::span<const double> point,
                    double precision);

enum class Side { before, after };

/// Whether it moves along `tangent` on one side of `t`. For a function that is (dx, dy). An empty
/// tangent asks for nothing.
bool heads_along(const Spline& spline, double t, Side side, std::span<const double> tangent,
                 double precision);

/// What the control polygon of a function fails to be, or null. A spline is monotone, convex or
/// bounded if its polygon is.
const char* broken_shape(const Spline& spline, const FitOptions& options, double precision);

}  // namespace batten
