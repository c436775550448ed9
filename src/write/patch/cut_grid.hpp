#pragma once

#include "patch/polygon.hpp"

namespace batten::freeform {

struct FlatMesh {
  std::vector<Uv> places;
  /// Anticlockwise.
  std::vector<Triangle> triangles;
};

/// The triangles of a grid, cut exactly along the `rims`, which have the face on their left.
FlatMesh cut_grid(const std::array<std::vector<double>, 2>& lines, std::span<const Polygon> rims);

}  // namespace batten::freeform
