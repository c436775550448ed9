#pragma once

#include <cstddef>
#include <vector>

#include <batten/points.hpp>

#include "points/corridor.hpp"

namespace batten {

/// The smoothed sites of a corridor, with their curvature. A closed one has two laps and one site
/// more, as the corridor does. A function is its graph, stretched to a square.
struct Outline {
  Points points;
  /// The angle that the tangent sweeps up to each site, turns of either sense added up, but not
  /// the wavering that noise explains.
  std::vector<double> swept;
  /// In the plane it has a sign.
  std::vector<double> curvatures;
  /// See `Smoothed`.
  double bend_noise = 0;
};

Outline outline_of(const Corridor& corridor);

/// The sites of one lap at which the curvature has a maximum that stands out from the ripple.
std::vector<std::size_t> curvature_peaks(const Outline& outline, const Corridor& corridor);

}  // namespace batten
