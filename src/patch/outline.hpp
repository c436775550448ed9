// What the outline of a flattened sheet says about the domain to give it.
#pragma once

#include <optional>

#include "patch/polygon.hpp"

namespace batten::freeform {

/// The positions of the corners, if the outline is four smooth sides, starting with the longer
/// pair. Its vertices may be off those sides by `roughness`.
std::optional<std::array<std::size_t, 4>> four_corners(const Polygon& outline, double roughness);

/// Turns and scales the places so that the least rectangle round the outline becomes the unit
/// square, less `margin` all round. Its longer side runs along u.
void fit_to_square(const Polygon& outline, double margin, std::vector<Uv>& places);

}  // namespace batten::freeform
