#include "fit/check_request.hpp"

#include <fmt/core.h>

#include <cmath>

#include <batten/error.hpp>

namespace batten {
namespace {

/// Distances are squared, and their squares must neither overflow nor vanish.
constexpr double largest_number = 1e100;
constexpr double smallest_length = 1e-100;

bool usable(double value) { return std::abs(value) <= largest_number; }

void check_points(const Points& points, Kind kind) {
  if (points.size() < 2) {
    throw InvalidInput(fmt::format("a spline needs at least 2 points, not {}", points.size()));
  }
  if (kind == Kind::function && points.dimension() != 2) {
    throw InvalidInput(
        fmt::format("a function needs 2 columns, x and y, not {}", points.dimension()));
  }
  if (points.dimension() < 2 || points.dimension() > max_dimension) {
    throw InvalidInput(
        fmt::format("a curve needs 2 to {} columns, not {}", max_dimension, points.dimension()));
  }
  const std::vector<double>& values = points.values();
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (usable(values[i])) continue;
    throw InvalidInput(fmt::format("row {}, column {} is {}; it must be a number within +-{}",
                                   i / points.dimension() + 1, i % points.dimension() + 1,
                                   values[i], largest_number));
  }
}

void check_parameters(const Points& points, const FitOptions& options) {
  const std::vector<double>& parameters = options.parameters;
  if (parameters.empty()) return;
  if (options.kind == Kind::function) {
    throw InvalidInput("parameters are for curves; the parameter of a function is its x");
  }
  if (parameters.size() != points.size()) {
    throw InvalidInput(
        fmt::format("there are {} parameters for {} points", parameters.size(), points.size()));
  }
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (!usable(parameters[i])) {
      throw InvalidInput(
          fmt::format("the parameter of row {} is {}; it must be a number within +-{}", i + 1,
                      parameters[i], largest_number));
    }
    if (i > 0 && parameters[i] < parameters[i - 1]) {
      throw InvalidInput(
          fmt::format("the parameter of row {} is {}, after {}; they must not decrease", i + 1,
                      parameters[i], parameters[i - 1]));
    }
  }
}

void check_options(const FitOptions& options) {
  if (options.tolerance.has_value() == options.controls.has_value()) {
    throw InvalidInput("give either a tolerance or a number of control points");
  }
  if (options.tolerance && !(*options.tolerance >= smallest_length && usable(*options.tolerance))) {
    throw InvalidInput(fmt::format("tolerance is {}; it must be positive, from {} to {}",
                                   *options.tolerance, smallest_length, largest_number));
  }
  if (options.degree < 1 || options.degree > max_degree) {
    throw InvalidInput(fmt::format("degree is {}; it must be 1 to {}", options.degree, max_degree));
  }
  if (options.corner_angle && !(*options.corner_angle > 0 && *options.corner_angle <= 180)) {
    throw InvalidInput(fmt::format("corner angle is {}; it must be above 0 and at most 180 degrees",
                                   *options.corner_angle));
  }
  if (options.kind == Kind::function && options.closed.value_or(false)) {
    throw InvalidInput("closed is for curves; a function cannot be closed");
  }
}

}  // namespace

void check_request(const Points& points, const FitOptions& options) {
  check_options(options);
  check_points(points, options.kind);
  check_parameters(points, options);
}

}  // namespace batten
