// Curves as the lines, arcs and smooth splines that CAD programs and machines take.
#pragma once

#include <span>
#include <variant>
#include <vector>

#include <batten/spline.hpp>

#include "path/move.hpp"
#include "points/bounds.hpp"

namespace batten {

/// A spline here is clamped, and has no corner.
using Stroke = std::variant<Move, Spline>;

/// A point of two or three coordinates.
Place place_at(std::span<const double> point);

/// Whether these control points make a line, to `precision` and to the eye of any program.
bool is_straight(const Points& controls, double precision);

/// A clamped curve with no jump, cut at its corners and around its straight pieces, which become
/// lines within `precision`. Each stroke starts exactly where the last one ends.
std::vector<Stroke> strokes_of(const Spline& curve, double precision);

/// The box around a move, in space.
Bounds bounds_of(const Move& move);

}  // namespace batten
