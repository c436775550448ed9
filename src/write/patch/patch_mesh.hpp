#pragma once

#include <batten/document.hpp>

#include "patch/space.hpp"

namespace batten {

/// Triangles that cover the face of a patch, anticlockwise about its normal. A tube has no slit.
struct PatchMesh {
  /// Rows (u, v).
  Points places;
  Points vertices;
  std::vector<freeform::Triangle> triangles;
};

/// The error that a mesh may add. It is reckoned as for a height surface.
double allowance_for(const PatchResult& result, const WriteOptions& options);

/// A mesh that stays within the allowance, or one on a grid of `options.samples` a side.
PatchMesh mesh_of(const PatchResult& result, const WriteOptions& options);

/// A mesh on a grid of about `side` lines each way, which include the lines of knots.
PatchMesh display_mesh(const Patch& patch, std::size_t side);

/// The members of the report's entry for a patch that draw it, as JSON. `data` may be null.
std::string patch_view_members(const PatchResult& result, const Points* data);

}  // namespace batten
