#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "support/meter.hpp"
#include "surface/net.hpp"

namespace batten {

/// Least squares on scattered points takes at most this many control points. The work grows with
/// their square.
inline constexpr std::size_t max_scattered_controls = 40'000;

/// More control points than this would not help, or would take too long.
std::size_t most_controls_for(const Field& field, std::size_t degree);

/// Those that the user allows, or 1 if the field is too small to repay the start of another.
unsigned threads_for(const Field& field, unsigned threads);

/// Inserts knot lines where the error is beyond the radii, until it is nowhere.
/// Throws GaveUp, naming the rows at fault, if that takes too many.
Net insert_lines(const Field& field, Net start, Meter& meter, unsigned threads = 1);

/// The sum of the `values` of the points, from `first_point` on, in each span between `breaks`.
std::vector<double> sums_by_span(const Field& field, std::size_t axis,
                                 std::span<const double> breaks, std::span<const double> values,
                                 std::size_t first_point = 0);

/// Masses for `equalised_breaks` that move knots towards the spans with the larger `errors`. At a
/// `power` of 1/9 one move evens out the squared errors of a smooth surface.
std::vector<double> masses_of(std::vector<double> errors, double power, double floor_share);

}  // namespace batten
