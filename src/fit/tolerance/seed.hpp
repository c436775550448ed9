#pragma once

#include <vector>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// Gives the draft of `stretch` the knots `breaks`, with control points on the polyline.
void lay_on_polyline(const Corridor& corridor, const std::vector<double>& breaks, Stretch& stretch);

/// Gives `stretch` a draft that keeps the promise, by least squares at its present parameters.
/// It starts from `breaks` and the knots of tight turns, and splits the spans that fail. Throws
/// GaveUp if a failing span is too narrow to split.
void seed(const Corridor& corridor, const std::vector<double>& breaks, unsigned threads,
          Stretch& stretch, Meter& meter);

}  // namespace batten
