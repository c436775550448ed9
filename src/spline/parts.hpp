#pragma once

#include <batten/spline.hpp>

namespace batten {

/// The open, clamped spline that is `spline` from one parameter to a larger one. Its time grows
/// with the part, not with the whole.
Spline part_between(const Spline& spline, double from, double to);

}  // namespace batten
