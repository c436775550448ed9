// Each axis is scaled to metres by the most that a degree of it measures anywhere on the curve. So
// no distance is underestimated, and since splines are affine, the fit scales back exactly.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <batten/error.hpp>
#include <batten/geographic.hpp>

#include "path/fit_path.hpp"
#include "points/bounds.hpp"
#include "points/error_sum.hpp"
#include "points/weights.hpp"

namespace batten {
namespace {

// Of WGS 84.
constexpr double equatorial_radius = 6'378'137;
constexpr double squared_eccentricity = 6.69437999014e-3;

constexpr double radians_per_degree = std::numbers::pi / 180;
/// In metres: no degree of latitude is shorter.
constexpr double shortest_degree = 110'574;

/// The metres in 1 of each coordinate. The curve may pass its points by `reach`, in metres.
Vec metres_per_unit(const Points& points, std::size_t latitude_axis, double reach) {
  const Bounds bounds = bounds_of(points);
  const double low = bounds.low[latitude_axis] - reach / shortest_degree;
  const double high = bounds.high[latitude_axis] + reach / shortest_degree;
  // Parallels are longest near the equator, and meridians flattest near the poles.
  const double inner = radians_per_degree * std::clamp(0.0, low, high);
  const double outer = radians_per_degree * std::min(std::max(-low, high), 90.0);
  const auto flattening = [](double latitude) {
    return std::sqrt(1 - squared_eccentricity * square(std::sin(latitude)));
  };
  const double degree = radians_per_degree * equatorial_radius;
  Vec metres(points.dimension(), [](std::size_t) { return 1.0; });
  metres[1 - latitude_axis] = degree * std::cos(inner) / flattening(inner);
  metres[latitude_axis] = degree * (1 - squared_eccentricity) / std::pow(flattening(outer), 3);
  return metres;
}

void check_map(const Points& points, const FitOptions& options, std::size_t latitude_axis) {
  if (latitude_axis > 1) throw InvalidInput("the latitude is coordinate 0 or 1");
  if (options.kind == Kind::function || points.empty() || points.dimension() < 2 ||
      points.dimension() > 3)
    throw InvalidInput("a fit in metres needs a curve of longitude, latitude and perhaps height");
  if (makes_path(options.segments))
    throw InvalidInput("an arc on the ground is none in degrees; project the points to fit arcs");
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (!(std::abs(points[row][latitude_axis]) <= 90)) {
      throw InvalidInput(fmt::format("row {}: {} is not a latitude in degrees", row + 1,
                                     points[row][latitude_axis]));
    }
  }
}

void unwrap(Points& points, std::size_t axis) {
  for (std::size_t row = 1; row < points.size(); ++row) {
    if (const double step = points[row][axis] - points[row - 1][axis]; std::abs(step) > 180)
      points[row][axis] -= 360 * std::round(step / 360);
  }
}

/// Measures the errors again in the coordinates of `points`, and makes the bounds hold there.
void restate(const Points& points, const FitOptions& options, const Vec& metres,
             FitResult& result) {
  Report& report = result.report;
  const std::string on_ground =
      fmt::format("on the ground the largest error is {:.4g} m{}", report.max_error,
                  report.tolerance ? fmt::format(", within {:.4g} m", *report.tolerance) : "");
  report.choice += (report.choice.empty() ? "" : "; ") + on_ground;
  const auto [least, most] = std::ranges::minmax(metres.span());
  for (std::optional<double>* bound : {&report.tolerance, &report.stray, &report.noise}) {
    if (*bound) **bound /= least;
  }
  if (report.slack) *report.slack /= most;

  const Points fitted = result.spline.evaluate(result.parameters);
  ErrorSum sum;
  for (const std::size_t row : counted_rows(points.size(), options.weights, report.outliers)) {
    sum.add(distance(Vec(fitted[row]), Vec(points[row])),
            options.weights.empty() ? 1 : options.weights[row]);
  }
  sum.state_in(report);
}

}  // namespace

FitResult fit_geographic(const Points& points, const FitOptions& options,
                         std::size_t latitude_axis) {
  check_map(points, options, latitude_axis);
  Points degrees = points;
  if (!options.polyline) unwrap(degrees, 1 - latitude_axis);
  const double reach = largest_tolerance(options.tolerance, options.tolerances).value_or(0);
  const Vec metres = metres_per_unit(degrees, latitude_axis, reach > 0 ? reach : 0);

  const auto scale = [&](std::span<double> point) {
    for (std::size_t a = 0; a < std::min(point.size(), metres.size()); ++a) point[a] *= metres[a];
  };
  Points ground = degrees;
  for (std::size_t row = 0; row < ground.size(); ++row) scale(ground[row]);
  FitOptions on_ground = options;
  scale(on_ground.start_tangent);
  scale(on_ground.end_tangent);
  FitResult result = fit(ground, on_ground);

  Points controls = result.spline.control_points();
  for (std::size_t row = 0; row < controls.size(); ++row) {
    for (std::size_t a = 0; a < metres.size(); ++a) controls[row][a] /= metres[a];
  }
  result.spline = Spline(result.spline.degree(), result.spline.knots(), std::move(controls),
                         result.spline.closed());
  restate(degrees, options, metres, result);
  return result;
}

}  // namespace batten
