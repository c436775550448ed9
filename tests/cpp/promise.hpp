// The promise, checked from its wording. None of this shares code with the library: it has its own
// evaluator, works in extended precision, and samples where the library bounds.
#pragma once

#include <string>
#include <vector>

#include <batten/batten.hpp>

namespace batten::testing {

using Point = std::vector<long double>;

/// By de Boor's algorithm.
Point de_boor(const Spline& spline, long double t);

// Each returns what is wrong, or nothing.

/// For a fit to a tolerance, of which no row was left out.
std::string broken_promise(const Points& points, const FitResult& result, double tolerance,
                           bool polyline);
std::string broken_promise(const Points& points, const SurfaceResult& result, double tolerance);

/// Pins, tangents, bounds, rise and convexity. Errors of `scale` times a millionth pass.
std::string broken_constraint(const Points& points, const FitResult& result,
                              const FitOptions& options, double scale);

}  // namespace batten::testing
