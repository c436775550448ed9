#pragma once

#include "patch/web.hpp"
#include "solve/skyline.hpp"

namespace batten::freeform {

/// A spring on each side of each triangle of a web, numbered as in `opposite_sides`. It finds the
/// values at the vertices that minimise the sum of stiffness * (end - start - rest)^2.
class Springs {
 public:
  /// At least one vertex must be `held`.
  Springs(const Web& web, std::vector<double> stiffness, std::vector<bool> held);

  /// Sets coordinate `axis` of the vertices that are not held. Without `rests`, they are all 0.
  void relax(std::vector<Uv>& places, std::size_t axis, std::span<const double> rests = {}) const;

 private:
  const Web& web_;
  std::vector<double> stiffness_;
  std::vector<bool> held_;
  /// The row of the matrix for each vertex.
  Indices ranks_;
  Skyline matrix_;
};

/// The cotangents of the opposite angles, which keep angles (Pinkall and Polthier 1993). They are
/// held above 0, so that a web within a convex outline has no triangle turned over (Tutte 1963).
std::vector<double> cotangent_stiffness(const Web& web);

}  // namespace batten::freeform
