#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <batten/methods.hpp>

#include "support/meter.hpp"
#include "surface/net.hpp"

namespace batten {

/// Scattered points get at most this many control points. The work grows with their square.
inline constexpr std::size_t max_scattered_controls = 40'000;

/// More control points than this would not help, or would take too long.
std::size_t most_controls_for(const Field& field, std::size_t degree);

/// Inserts knot lines where the error is beyond the radii, until it is nowhere.
/// Throws GaveUp, naming the rows at fault, if that takes too many.
Net insert_lines(const Field& field, Net start, Meter& meter);

/// Removes the knot lines that the others can do without, once they have moved. `net` is within
/// the radii throughout. Its work on the meter is 1.
void prune_lines(const Field& field, Effort effort, Net& net, Meter& meter);

/// The sum of the `values` of the points, from `first_point` on, in each span between `breaks`.
std::vector<double> sums_by_span(const Field& field, std::size_t axis,
                                 std::span<const double> breaks, std::span<const double> values,
                                 std::size_t first_point = 0);

/// Masses for `equalised_breaks` that move knots towards the spans with the larger `errors`. At a
/// `power` of 1/9 one move evens out the squared errors of a smooth surface.
std::vector<double> masses_of(std::vector<double> errors, double power, double floor_share);

}  // namespace batten
