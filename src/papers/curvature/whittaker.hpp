#pragma once

#include <batten/points.hpp>

namespace batten {

struct Smoothed {
  Points points;
  /// The standard deviations of the noise that is left in their first and second differences.
  double slope_noise = 0;
  double bend_noise = 0;
};

/// The Whittaker-Henderson smoother: the points that best trade their distance from `points`
/// against their own third differences, at the strength that generalised cross-validation chooses
/// (Garcia 2010). Third differences leave a curvature that is smooth too. It takes linear time.
Smoothed whittaker_smooth(const Points& points, bool closed);

}  // namespace batten
