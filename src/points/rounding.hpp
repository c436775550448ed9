// How much of a tolerance is kept back for rounding.
//
// Let e be the spacing of doubles at 1, M the largest coordinate and L the length of the path. One
// rounding moves a number x by at most e |x| / 2. Between the proof in the engine's frame and the
// user's evaluation, a coordinate of a point on the spline takes these errors:
//
// - Mapping a row into the frame, and a control point out of it, is two roundings each. The spline
//   is a convex combination of its control points, so it moves no more than they do: 2 e M.
// - Turning a ring and scaling to 0..1 rounds a knot and a parameter twice each, which at the speed
//   of the path is 2 e L. Spans that are much faster are flaws (see `count_flaws`).
// - Evaluating at degree d sums d + 1 terms, whose weights carry up to 5 d roundings (Cox 1972). If
//   all 31 of a quintic leaned one way, that would be 16 e M. They are independent, and so add up
//   as squares (Higham 2002): 3 e M, once for the gate and once for the user.
//
// That is 8 e (M + L) for a coordinate, and twice as much for a distance in up to four dimensions.
// The gate measures the finished spline, so it does not rest on the first two terms: were they too
// small, it would refuse a result rather than pass a wrong one.
#pragma once

#include <limits>

namespace batten {

/// What the engine keeps back, as a share of M + L.
inline constexpr double engine_rounding = 16 * std::numeric_limits<double>::epsilon();

/// What must still be left at the gate for the user's evaluation, as a share of M.
inline constexpr double evaluation_rounding = 4 * std::numeric_limits<double>::epsilon();

/// The least share of the tolerance that is kept back. It exceeds the rounding unless the tolerance
/// is below about 1e-9 of M + L, so a fit is the same wherever its data lies.
inline constexpr double least_margin = 1e-5;

}  // namespace batten
