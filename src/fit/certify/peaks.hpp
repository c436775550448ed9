#pragma once

#include <cstddef>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "solve/power_form.hpp"

namespace batten {

/// At a near-cusp the radius is below one over this many tolerances.
inline constexpr double cusp_curvature = 5;

/// The largest curvature in a span of a curve if it looks like a fault, or else 0. It does at
/// - a hook, where it soars towards an end or a corner;
/// - a spike, where it is several times that of the points around;
/// - a near-cusp, where the curve turns within a fraction of the tolerance.
/// None counts in an inner span where the points double back.
double peak_in(const Corridor& corridor, const Stretch& stretch, const PowerForm& form,
               std::size_t span);

}  // namespace batten
