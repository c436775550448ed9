#include "write/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>

#include "spline/basis.hpp"
#include "spline/bezier.hpp"
#include "spline/geometry.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

/// The allowance of a spline that has no tolerance, as a share of its size.
constexpr double curve_allowance = 1e-6;
constexpr double surface_allowance = 1e-3;
/// No allowance is below this share of the size, so that a file stays of a sensible length.
constexpr double least_allowance = 1e-11;

/// A fit uses nearly all of its tolerance, and a mesh within what is left would be vast. It gets at
/// least this share.
constexpr double mesh_share = 0.05;

double allowance_of(const Report& report, const WriteOptions& options, double otherwise,
                    double size) {
  if (report.slack) {
    otherwise = *report.slack;
  } else if (report.tolerance > report.max_error) {
    // A file from before slack was stored tells only what is left at the points.
    otherwise = report.tolerance.value_or(0) - report.max_error;
  }
  return std::max({options.allowance.value_or(otherwise), least_allowance * size, 1e-100});
}

/// A clamped curve, cut wherever a knot repeats more than `degree` times.
std::vector<Spline> split_at_jumps(const Spline& curve) {
  const Knots knots = knots_of(curve);
  const std::size_t dimension = curve.dimension();
  std::vector<Spline> parts;
  for (std::size_t first = 0, last = knots.degree + 1; last <= knots.controls(); ++last) {
    if (knots.values[last] != knots.values[last + knots.degree]) continue;
    if (last - first == knots.controls()) return {curve};
    const double* controls = curve.control_points().values().data();
    parts.emplace_back(
        curve.degree(), std::vector(&knots.values[first], &knots.values[last + knots.degree] + 1),
        Points(dimension, {controls + first * dimension, controls + last * dimension}));
    first = last;
  }
  return parts;
}

}  // namespace

std::vector<Spline> drawable_curves(const FitResult& result, std::size_t most_dimensions,
                                    std::string_view format) {
  const Spline curve = as_curve(result.spline.clamped());
  const Bounds bounds = bounds_of(curve.control_points());
  const bool level =
      curve.dimension() == 3 && bounds.high[2] - bounds.low[2] <= 1e-12 * bounds.diagonal();
  if (curve.dimension() - (level ? 1 : 0) > most_dimensions) {
    throw Infeasible(fmt::format(
        "{} holds curves of at most {} dimensions, and {} has {}", format, most_dimensions,
        result.name.empty() ? "this one" : in_quotes(result.name), curve.dimension()));
  }
  return split_at_jumps(curve);
}

Bounds curve_bounds(const Spline& spline) {
  const Spline curve = as_curve(spline.clamped());
  const double allowance = 1e-3 * bounds_of(curve.control_points()).diagonal();
  Bounds bounds = bounds_of(curve.control_points(), 0, 1);
  for (const BezierPiece& piece : curve.bezier_pieces()) {
    // Eighths, so that a graph far wider than it is high is followed too.
    constexpr int parts = 8;
    Bezier rest = bezier_of(piece);
    bounds.include(rest.front());
    for (int k = parts; k > 0; --k) {
      const auto [part, after] = split(rest, 1.0 / k);
      for (const FlatPoint& flat : flatten(part, allowance)) bounds.include(flat.point);
      rest = after;
    }
  }
  return bounds;
}

double allowance_for(const FitResult& result, const WriteOptions& options) {
  const double size = bounds_of(result.spline.control_points()).diagonal();
  return allowance_of(result.report, options, curve_allowance * size, size);
}

double spare_for(const FitResult& result, const WriteOptions& options) {
  const double allowance = allowance_for(result, options);
  return result.report.tolerance ? std::min(allowance, result.report.slack.value_or(0)) : allowance;
}

double allowance_for(const SurfaceResult& result, const WriteOptions& options) {
  const auto [low, high] = std::ranges::minmax(result.surface.heights());
  return mesh_allowance(result.report, options, high - low);
}

double mesh_allowance(const Report& report, const WriteOptions& options, double size) {
  const double allowance = allowance_of(report, options, surface_allowance * size, size);
  return options.allowance ? allowance
                           : std::max(allowance, mesh_share * report.tolerance.value_or(0));
}

}  // namespace batten
