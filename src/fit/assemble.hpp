// The way out of the engine: from stretches in the corridor's frame to a spline in the user's.
#pragma once

#include <span>
#include <vector>

#include <batten/fit.hpp>

#include "fit/optimise/stretch.hpp"
#include "fit/request.hpp"
#include "points/corridor.hpp"

namespace batten {

/// A spline with a parameter for each site. A closed one has one more, for the return to site 0,
/// and they may run past the end of its range.
struct SiteFit {
  Spline spline;
  std::vector<double> parameters;
};

/// Joins pieces that follow each other, with a corner where two meet. Chosen parameters are scaled
/// to run from 0 to 1. Pinned ends take the exact coordinates of their rows. A periodic function
/// gets a knot at the start of its period.
SiteFit assemble(const Request& request, const Corridor& corridor, std::span<Stretch> pieces);

/// The fit with a parameter for each row.
FitResult placed_at_rows(const Request& request, const Corridor& corridor, const SiteFit& fit);

/// The same with the errors at those rows, for a search that compares its results.
FitResult result_for_rows(const Request& request, const Corridor& corridor, const SiteFit& fit);

}  // namespace batten
