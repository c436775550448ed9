// How far beyond the tolerance a spline may stray in the gap after each row.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <batten/points.hpp>

namespace batten {

/// A turn above this, in radians, suggests a corner rather than an arc.
inline constexpr double corner_turn = 1;

/// Taken off every turn, so that a check that finds turns less exactly (by acos) still agrees.
inline constexpr double turn_rounding = 1e-7;

/// The distance from each row to the next. The last is back to the first if `closed`, or else 0.
std::vector<double> chord_lengths(const Points& points, bool closed, unsigned threads = 1);

/// L (a + b) / 8 for a chord of length L with turns a and b at its ends: twice the sagitta of the
/// arc that they suggest. A chord far longer than those beside it is an edge, and gets less.
std::vector<double> curve_bulges(const Points& points, std::span<const double> chords, bool closed,
                                 unsigned threads);

/// A quarter of the largest rise over the gap and the two beside it. `heights` are in order of x,
/// and `starts` has the first row of each x, and then the number of rows.
std::vector<double> function_bulges(const Points& heights, std::span<const std::size_t> starts);

}  // namespace batten
