#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// A stretch with a draft that has knots but no control points yet.
/// `corners` are sites of one lap, in order. A closed curve that has any starts and ends at the
/// first, and every other becomes a knot that repeats `degree` times.
Stretch whole_stretch(const Corridor& corridor, std::span<const std::size_t> corners, int degree);

/// A periodic stretch with no knots yet, whose seam is at the parameter `seam` of the first lap.
Stretch ring_from(const Corridor& corridor, double seam, int degree);

/// A curve cut at its corners into stretches that can be fitted apart. A function stays whole,
/// since its corners need not pass through their rows.
std::vector<Stretch> pieces_of(const Corridor& corridor, std::span<const std::size_t> corners,
                               int degree);

/// Adds a knot at `t` until it repeats `times`, in a stretch with the given `breaks`.
void repeat_knot(double t, std::size_t times, std::vector<double>& breaks);

/// The fewest spans that a periodic draft may have.
std::size_t least_periodic_spans(std::size_t degree);

/// Halves the widest spans of a ring until it has that many.
void fill_ring(std::size_t degree, std::vector<double>& breaks);

}  // namespace batten
