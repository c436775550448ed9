#pragma once

#include <vector>

#include <batten/methods.hpp>

#include "points/corridor.hpp"

namespace batten {

/// The inner knots of Aguilar et al. 2018, as first parameters of one lap, in order.
///
/// Parent knots lie at the ends and at the maxima of the curvature. Wherever the tangent sweeps
/// more than the largest angle between two knots, another goes where the two chords that it makes
/// are nearest to the points. The knots between the same parents are then readjusted in the same
/// way.
std::vector<double> curvature_knots(const Corridor& corridor, const CurvatureOptions& options);

}  // namespace batten
