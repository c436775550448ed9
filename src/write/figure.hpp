#pragma once

#include <cstddef>

#include <batten/fit.hpp>
#include <batten/points.hpp>

namespace batten {

/// The marks that explain a fit in a picture, in the coordinates of its curve or graph.
struct Figure {
  Points data{};
  /// A path has none.
  Points polygon{};
  /// For a path, its joints.
  Points knots{};
  Points corners{};
  /// Pairs of rows: a point on the curve, and the tip of its tooth in the curvature comb.
  Points comb{};
};

/// About `most_points` of the rows, in order: those that are extreme within their run.
Points thinned(const Points& data, std::size_t most_points);

/// `data` may be null. It and the comb are thinned to about `most_points`.
Figure figure_of(const FitResult& result, const Points* data, std::size_t most_points);

}  // namespace batten
