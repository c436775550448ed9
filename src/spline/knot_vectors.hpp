#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace batten {

// All take `breaks`: the start of the range, its inner knots with any repeats, and its end.

/// The full knot vector of a spline that starts and ends at its end control points.
std::vector<double> clamped_knots(std::span<const double> breaks, std::size_t degree);

/// The full knot vector of a periodic spline, whose last `degree` control points repeat its first.
std::vector<double> periodic_knots(std::span<const double> breaks, std::size_t degree);

/// The breaks of `count` spans that each hold the same share of the `masses` of the old spans.
std::vector<double> equal_shares(std::span<const double> breaks, std::span<const double> masses,
                                 std::size_t count);

bool has_empty_span(std::span<const double> breaks);

}  // namespace batten
