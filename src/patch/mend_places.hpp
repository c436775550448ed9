#pragma once

#include "patch/skin.hpp"

namespace batten::freeform {

/// The chart of a web is warped by its uneven triangles, its rims and its gaps, which no small net
/// can follow. This moves each vertex that the surface passes near towards its nearest point, but
/// none past a neighbour, so that the places stay a chart. The jets must be up to date, and stay
/// so.
void mend_places(Skin& skin);

}  // namespace batten::freeform
