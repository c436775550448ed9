// Creases and ripples that are lower than the tolerance cost next to nothing in the distances, and
// yet show in the shading. The thin plate does not see them either where the lines of the net crowd
// together, since it measures in the parameters. So true curvature is charged for, by how it
// compares with that of the data at the same place and in the same direction.
#pragma once

#include "patch/net_equations.hpp"
#include "patch/skin.hpp"

namespace batten::freeform {

/// `scale` is the error that matters. Returns the number of probes.
std::size_t add_fairing(const Skin& skin, double scale, NetEquations& equations);

/// The mean over the face of the square of its curvature over the data's.
double roughness(const Skin& skin, double scale);

}  // namespace batten::freeform
