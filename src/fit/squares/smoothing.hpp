// Smoothing variational splines (González et al. 2018): least squares plus epsilon times the
// integral of the squared second derivative. The knots and the parameters are held. Epsilon is for
// the parameter that the user sees.
#pragma once

#include <cstddef>
#include <optional>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "solve/objective.hpp"

namespace batten {

/// The penalty: epsilon times the integral of a squared derivative.
struct Stiffness {
  double epsilon = 0;
  /// The third derivative leaves a steady bend alone.
  std::size_t order = 2;
};

struct ChosenSmoothing {
  Stiffness penalty;
  /// The effective number of control points.
  double controls = 0;
};

/// The penalty with the least squared error plus `price` for each effective control point. With no
/// price, the one that generalised cross-validation prefers.
ChosenSmoothing best_smoothing(const Corridor& corridor, const Stretch& stretch, std::size_t order,
                               std::optional<double> price);

/// Gives a whole stretch the control points of the smoothing spline.
void smooth(const Corridor& corridor, Stiffness penalty, Stretch& stretch);

/// The same for other samples than its sites, which may include guards.
void smooth(const Corridor& corridor, Stiffness penalty, const Objective& samples,
            Stretch& stretch);

}  // namespace batten
