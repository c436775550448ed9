// Closed polygons in the plane of the parameters. The last vertex does not repeat the first.
#pragma once

#include <optional>

#include <batten/patch.hpp>

#include "patch/space.hpp"

namespace batten::freeform {

using Polygon = std::vector<Uv>;

/// Twice the area of a triangle, positive if it is anticlockwise.
inline double turn(const Uv& a, const Uv& b, const Uv& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

double signed_area(const Polygon& polygon);

/// Whether `place` is within the first polygon and outside the others. True if there are none.
bool encloses(std::span<const Polygon> polygons, const Uv& place);

/// The first vertices of two edges that cross, the lower first.
std::optional<std::array<std::size_t, 2>> find_crossing(const Polygon& polygon);

/// Wherever the polygon crosses itself, the loop with fewer vertices is cut off.
Polygon without_loops(Polygon polygon);

/// Parameters that cut each span of a trim into even steps, without its end.
std::vector<double> trim_steps(const Spline& trim);

/// The trim at those parameters.
Polygon polygon_of(const Spline& trim);
std::vector<Polygon> trim_polygons(const Patch& patch);

}  // namespace batten::freeform
