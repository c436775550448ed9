#pragma once

#include <vector>

#include "surface/net.hpp"

namespace batten {

/// A net in least squares, before it is drawn into the band.
struct LooseFit {
  Net net;
  /// For each point, the square of what its error has beyond the radius, and their sum.
  std::vector<double> excess{};
  double total_excess = HUGE_VAL;
  /// The largest error over its radius.
  double worst = HUGE_VAL;
};

/// Gives the flat `net` the heights of least squares, writes the `errors` at all the points, and
/// returns false if the equations are singular. `stiffness` scales the weak penalty on bending.
///
/// `near` may be a fit whose knots differ along one direction at most. A large net for scattered
/// points then starts from it, takes linear time, and comes only close to least squares.
bool solve_squares(const Field& field, const Net* near, double stiffness, Net& net,
                   std::vector<double>& errors);

LooseFit fit_loosely(const Field& field, Net net, const Net& near, double stiffness);

}  // namespace batten
