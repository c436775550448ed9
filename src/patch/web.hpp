// A web is a mesh on some of the rows that is fit to be laid flat: one piece with no handle, whose
// triangles all face the same way.
#pragma once

#include <optional>

#include "patch/space.hpp"

namespace batten::freeform {

struct Web {
  /// The row of each vertex. Vertices beyond these are the middles of holes.
  Indices rows{};
  std::vector<Xyz> points{};
  std::vector<Triangle> triangles{};
  /// The loops of vertices round its edges, with the web on their left, the longest first.
  std::vector<Indices> rims{};
  /// See Chart.
  double raggedness = 0;

  [[nodiscard]] double length(const Indices& rim) const;
  [[nodiscard]] double area() const;

  /// Twice the area of a triangle, along its normal.
  [[nodiscard]] Xyz area(const Triangle& t) const {
    return cross(points[t[1]] - points[t[0]], points[t[2]] - points[t[0]]);
  }
};

/// Welds repeated points, turns the triangles alike and finds the rims. Nothing if three triangles
/// share an edge, or the mesh has one side. Throws Infeasible for separate pieces or a handle.
std::optional<Web> web_of_mesh(std::span<const Xyz> points, std::span<const Triangle> triangles);

/// Joins an even subset of the `rows` into triangles. Throws Infeasible if they are no surface.
Web web_of_cloud(std::span<const Xyz> points, Indices rows, double tolerance);

/// For side k of triangle t, from its vertex k to the next, entry 3 t + k is the same edge in the
/// triangle across it, or `no_index` on a rim. Empty if three triangles share an edge.
Indices opposite_sides(std::span<const Triangle> triangles);

}  // namespace batten::freeform
