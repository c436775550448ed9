#pragma once

#include <batten/points.hpp>

namespace batten {

/// The Whittaker-Henderson smoother: the points that best trade their distance from `points`
/// against their own third differences, at the strength that generalised cross-validation chooses
/// (Garcia 2010). Third differences leave a curvature that is smooth too. It takes linear time.
Points whittaker_smooth(const Points& points, bool closed);

}  // namespace batten
