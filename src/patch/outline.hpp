// What the outline of a flattened sheet says about the domain to give it.
#pragma once

#include <optional>

#include "patch/polygon.hpp"

namespace batten::freeform {

/// The positions of the corners, if the outline is four smooth sides, starting with the longer
/// pair. Its vertices may be off those sides by `roughness`.
std::optional<std::array<std::size_t, 4>> four_corners(const Polygon& outline, double roughness);

/// The positions that stay when an outline is drawn taut over its notches. Where sections end at
/// very different places, their ends make teeth that the shape does not have.
Indices without_notches(const Polygon& outline);

/// Scales the places to the unit square, less `margin` all round.
void stretch_to_square(double margin, std::vector<Uv>& places);

/// Turns and scales the places so that the least rectangle round the outline becomes the unit
/// square, less `margin` all round. Its longer side runs along u.
void fit_to_square(const Polygon& outline, double margin, std::vector<Uv>& places);

}  // namespace batten::freeform
