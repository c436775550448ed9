#pragma once

#include <cstddef>

#include <batten/fit.hpp>
#include <batten/points.hpp>

namespace batten {

/// The marks that explain a fit in a picture, in the coordinates of its curve or graph.
struct Figure {
  Points data;
  Points polygon;
  Points knots;
  Points corners;
  /// Pairs of rows: a point on the curve, and the tip of its tooth in the curvature comb.
  Points comb;
};

/// `data` may be null. It is thinned to about `most_points`, keeping the extremes of each run.
Figure figure_of(const FitResult& result, const Points* data, std::size_t most_points);

}  // namespace batten
