#pragma once

#include <cstddef>
#include <span>

#include <batten/result.hpp>

#include "support/vec.hpp"

namespace batten {

/// The part of `acceleration` across the curve, over the squared speed. It is zero at a standstill.
template <std::size_t D>
Vector<D> curvature_vector(const Vector<D>& velocity, const Vector<D>& acceleration) {
  const double squared_speed = dot(velocity, velocity);
  if (squared_speed == 0) return velocity;
  return (1 / squared_speed) *
         (acceleration - dot(acceleration, velocity) / squared_speed * velocity);
}

/// Measures a curve against the chords between `points`, which lie at `parameters`. If there is one
/// parameter more, the last chord returns to the first point.
Fairness fairness_of(const Spline& curve, const Points& points, std::span<const double> parameters);

}  // namespace batten
