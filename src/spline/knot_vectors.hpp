#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace batten {

// Both take `breaks`: the start of the range, its inner knots with any repeats, and its end.

/// The full knot vector of a spline that starts and ends at its end control points.
std::vector<double> clamped_knots(std::span<const double> breaks, std::size_t degree);

/// The full knot vector of a periodic spline, whose last `degree` control points repeat its first.
std::vector<double> periodic_knots(std::span<const double> breaks, std::size_t degree);

}  // namespace batten
