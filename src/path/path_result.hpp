#pragma once

#include <string>
#include <utility>
#include <vector>

#include <batten/result.hpp>

namespace batten {

/// The spline of a result follows its path to this share of the tolerance.
inline constexpr double stand_in_share = 1e-3;

/// That, or the slack if it is less.
double stand_in_precision(const Report& report);

/// The result for a path, with the spline that stands in for it.
FitResult path_result(SegmentPath path, std::vector<double> parameters, Report report);

/// The points or derivatives of a result: those of its path if it has one.
inline Points evaluate(const FitResult& result, std::span<const double> parameters,
                       int derivative = 0) {
  return result.path ? result.path->evaluate(parameters, derivative)
                     : result.spline.evaluate(parameters, derivative);
}

inline double curvature_at(const FitResult& result, double t) {
  return result.path ? result.path->curvature(t) : result.spline.curvature(t);
}

inline std::vector<double> corners_in(const FitResult& result) {
  return result.path ? result.path->corners() : result.spline.corners();
}

}  // namespace batten
