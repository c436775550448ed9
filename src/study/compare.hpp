// The same points under every method, for the command and the Python package.
#pragma once

#include <string>
#include <vector>

#include <batten/fit.hpp>
#include <batten/interpolate.hpp>

namespace batten {

struct Comparison {
  /// Each is named after its method.
  std::vector<FitResult> results;
  /// For each method that gave nothing, its name and why.
  std::vector<std::string> failures;
};

/// With no tolerance, the others get the largest error that the automatic method leaves.
Comparison compare_fits(const Points& points, FitOptions options);

/// Every spacing and both kinds of virtual knots, each with its fairness.
Comparison compare_interpolations(const Points& points, InterpolateOptions options);

}  // namespace batten
