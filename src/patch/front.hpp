#pragma once

#include "patch/space.hpp"

namespace batten::freeform {

/// What surrounds a point of a cloud.
struct Vicinity {
  /// The nearest other points, the nearest first.
  Indices near;
  Spread spread;
};

struct Weave {
  std::vector<Triangle> triangles;
  /// The share of the edges of its rims that could have gone on only by making a handle.
  double handle_share = 0;
};

/// Grows a mesh from point `seed`, a triangle at a time, the plainest first (after Cohen-Steiner
/// and Da 2004). A loop of the front may split but never joins another, so there is no handle.
Weave weave(std::span<const Xyz> points, std::span<const Vicinity> vicinities, std::size_t seed);

}  // namespace batten::freeform
