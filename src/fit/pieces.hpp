#pragma once

#include <span>
#include <vector>

#include <batten/fit.hpp>

#include "fit/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// The corridor that `options` ask for, at the given tolerance.
Corridor corridor_for(const Points& points, const FitOptions& options, double tolerance);

/// The sites at which the pieces of a corridor start and end: the ends of an open one, and its
/// corners. A closed one has its first corner again a lap later, or nothing if it is smooth.
std::vector<std::size_t> cuts_of(const Corridor& corridor, const FitOptions& options);

/// A stretch with no knots yet, from the first of the `cuts` to the last.
Stretch stretch_between(const Corridor& corridor, std::span<const std::size_t> cuts, int degree);

/// Cuts a corridor at its corners into stretches that have no knots yet.
std::vector<Stretch> pieces_of(const Corridor& corridor, const FitOptions& options);

/// Gives each piece the smallest draft within the corridor that the effort finds.
void fit_pieces(const Corridor& corridor, const FitOptions& options, std::vector<Stretch>& pieces);

}  // namespace batten
