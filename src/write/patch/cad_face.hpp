// A patch as CAD holds a face: a surface, and loops of edges that lie on it.
#pragma once

#include <optional>

#include "write/cad.hpp"
#include "write/step_entities.hpp"

namespace batten {

struct CadEdge {
  CadCurve in_space;
  /// The same curve at the same parameters, as (u, v, 0).
  CadCurve on_surface;
  /// Whether its loop runs the way that it does.
  bool forward = true;
  /// On the seam of a tube: the earlier edge of the loop that is the same in space.
  std::optional<std::size_t> twin{};
};

struct CadFace {
  CadSurface surface;
  /// The outline and then the holes, with the face on their left.
  std::vector<std::vector<CadEdge>> loops;
  bool trimmed;
};

/// A trim is cut into edges at its corners, and each follows the surface to 1e-7 of its size.
CadFace cad_face(const PatchResult& result);

/// Adds a shape representation with an open shell for each patch, and returns a reference to it.
std::string add_step_faces(const Document& document, const std::string& context,
                           StepEntities& entities);

}  // namespace batten
