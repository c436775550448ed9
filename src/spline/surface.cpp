#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>
#include <batten/surface.hpp>

#include "spline/basis.hpp"

namespace batten {

Surface::Surface(std::array<int, 2> degree, std::array<std::vector<double>, 2> knots,
                 std::vector<double> heights)
    : degree_(degree), knots_(std::move(knots)), heights_(std::move(heights)) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    // A function on the same knots makes every check that they need.
    const auto count = std::ssize(knots_[axis]) - std::clamp(degree[axis], 0, max_degree) - 1;
    const std::vector<double> zeros(static_cast<std::size_t>(std::max<std::ptrdiff_t>(count, 0)));
    static_cast<void>(Spline(degree[axis], knots_[axis], Points(1, zeros)));
  }
  if (const auto [nx, ny] = controls(); heights_.size() != nx * ny) {
    throw InvalidInput(
        fmt::format("the knots need {} x {} heights, and there are {}", nx, ny, heights_.size()));
  }
  if (!std::ranges::all_of(heights_, [](double z) { return std::isfinite(z); })) {
    throw InvalidInput("a height of the surface is not finite");
  }
}

std::array<std::size_t, 2> Surface::controls() const {
  return {knots_of(*this, 0).controls(), knots_of(*this, 1).controls()};
}

double Surface::operator()(double x, double y, int dx, int dy) const {
  if (dx < 0 || dy < 0) {
    throw InvalidInput(fmt::format("derivative is {}; it must be 0 or more", std::min(dx, dy)));
  }
  const Knots x_knots = knots_of(*this, 0);
  const Knots y_knots = knots_of(*this, 1);
  const std::size_t i = x_knots.span_at(x);
  const std::size_t j = y_knots.span_at(y);
  const BasisValues in_x = x_knots.basis(i, x, static_cast<std::size_t>(dx));
  const BasisValues in_y = y_knots.basis(j, y, static_cast<std::size_t>(dy));
  double sum = 0;
  for (std::size_t k = 0; k <= x_knots.degree; ++k) {
    const double* row = &heights_[(i + k) * y_knots.controls() + j];
    for (std::size_t l = 0; l <= y_knots.degree; ++l) sum += in_x[k] * in_y[l] * row[l];
  }
  return sum;
}

std::vector<double> Surface::evaluate(const Points& places, int dx, int dy) const {
  if (!places.empty() && places.dimension() < 2)
    throw InvalidInput("each place needs an x and a y");
  std::vector<double> values(places.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = (*this)(places[i][0], places[i][1], dx, dy);
  return values;
}

Knots knots_of(const Surface& surface, std::size_t axis) {
  return {surface.knots()[axis], static_cast<std::size_t>(surface.degree()[axis])};
}

}  // namespace batten
