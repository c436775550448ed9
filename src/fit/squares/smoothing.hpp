// Smoothing variational splines (González et al. 2018): least squares plus epsilon times the
// integral of the squared second derivative. The knots and the parameters are held. Epsilon is for
// the parameter that the user sees.
#pragma once

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "solve/objective.hpp"

namespace batten {

struct SmoothingChoice {
  double epsilon;
  /// The share by which it lowers the cross-validation score of plain least squares.
  double gain;
};

SmoothingChoice validated_smoothing(const Corridor& corridor, const Stretch& stretch);

/// Gives a whole stretch the control points of the smoothing spline.
void smooth(const Corridor& corridor, double epsilon, Stretch& stretch);

/// The same for other samples than its sites, which may include guards.
void smooth(const Corridor& corridor, double epsilon, const Objective& samples, Stretch& stretch);

}  // namespace batten
