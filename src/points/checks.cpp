#include "points/checks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>

#include "support/vec.hpp"

namespace batten {
namespace {

/// Distances are squared, and their squares must neither overflow nor vanish.
constexpr double largest_number = 1e100;
constexpr double smallest_length = 1e-100;
constexpr std::size_t max_population = 5000;

bool usable(double value) { return std::abs(value) <= largest_number; }

void check_column(std::string_view name, std::span<const double> values, std::size_t rows,
                  double least) {
  if (!values.empty() && values.size() != rows) {
    throw InvalidInput(fmt::format("there are {} {}s for {} points", values.size(), name, rows));
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (usable(values[i]) && values[i] >= least) continue;
    throw InvalidInput(fmt::format("the {} of row {} is {}; it must be a number from {} to {}",
                                   name, i + 1, values[i], least, largest_number));
  }
}

}  // namespace

void check_finite(const Points& points) {
  const std::vector<double>& values = points.values();
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (usable(values[i])) continue;
    throw InvalidInput(fmt::format("row {}, column {} is {}; it must be a number within +-{}",
                                   i / points.dimension() + 1, i % points.dimension() + 1,
                                   values[i], largest_number));
  }
}

void check_points(const Points& points, Kind kind) {
  if (points.size() < 2)
    throw InvalidInput(fmt::format("a spline needs at least 2 points, not {}", points.size()));
  if (kind == Kind::function && points.dimension() != 2) {
    throw InvalidInput(
        fmt::format("a function needs 2 columns, x and y, not {}", points.dimension()));
  }
  if (points.dimension() < 2 || points.dimension() > max_dimension) {
    throw InvalidInput(
        fmt::format("a curve needs 2 to {} columns, not {}", max_dimension, points.dimension()));
  }
  check_finite(points);
}

void check_parameters(const Points& points, Kind kind, std::span<const double> parameters) {
  if (!parameters.empty() && kind == Kind::function) {
    throw InvalidInput("parameters are for curves; the parameter of a function is its x");
  }
  check_column("parameter", parameters, points.size(), -largest_number);
  for (std::size_t i = 1; i < parameters.size(); ++i) {
    if (parameters[i] >= parameters[i - 1]) continue;
    throw InvalidInput(
        fmt::format("the parameter of row {} is {}, after {}; they must not decrease", i + 1,
                    parameters[i], parameters[i - 1]));
  }
}

void check_degree(int degree, int least) {
  if (degree < least || degree > max_degree)
    throw InvalidInput(fmt::format("degree is {}; it must be {} to {}", degree, least, max_degree));
}

void check_length(std::string_view name, std::optional<double> length) {
  if (length && !(*length >= smallest_length && usable(*length))) {
    throw InvalidInput(fmt::format("{} is {}; it must be positive, from {} to {}", name, *length,
                                   smallest_length, largest_number));
  }
}

void check_tangent(std::string_view name, std::span<const double> tangent, const Points& points,
                   Kind kind) {
  if (tangent.empty()) return;
  if (tangent.size() != points.dimension() || !std::ranges::all_of(tangent, usable) ||
      norm(Vec(tangent)) < smallest_length) {
    throw InvalidInput(fmt::format("{} is {}; it must be {} finite numbers, not all 0", name,
                                   fmt::join(tangent, ","), points.dimension()));
  }
  if (kind == Kind::function && !(tangent[0] > 0 && usable(tangent[1] / tangent[0]))) {
    throw InvalidInput(fmt::format("{} is {}; for a function its x must be positive", name,
                                   fmt::join(tangent, ",")));
  }
}

void check_weights_and_tolerances(std::span<const double> weights,
                                  std::span<const double> tolerances, std::size_t rows) {
  check_column("weight", weights, rows, 0);
  check_column("tolerance", tolerances, rows, smallest_length);
  if (!weights.empty() && std::ranges::max(weights) < smallest_length)
    throw InvalidInput("all the weights are 0");
}

void check_reserve(double reserve) {
  if (!(reserve >= 0 && reserve < 1))
    throw InvalidInput(fmt::format("reserve is {}; it must be 0 or more, and below 1", reserve));
}

void check_smoothing(const Smoothing& smoothing) {
  if (smoothing.epsilon && !(*smoothing.epsilon >= 0 && usable(*smoothing.epsilon))) {
    throw InvalidInput(fmt::format("smoothing is {}; it must be 0 or more", *smoothing.epsilon));
  }
}

void check_genetic(const GeneticOptions& options) {
  if (options.population < 4 || options.population > max_population) {
    throw InvalidInput(
        fmt::format("population is {}; it must be 4 to {}", options.population, max_population));
  }
  if (!(options.pareto_fraction > 0 && options.pareto_fraction <= 1)) {
    throw InvalidInput(fmt::format("pareto fraction is {}; it must be above 0 and at most 1",
                                   options.pareto_fraction));
  }
}

}  // namespace batten
