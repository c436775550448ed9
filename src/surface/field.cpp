#include "surface/field.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "points/bounds.hpp"
#include "points/weights.hpp"
#include "solve/skyline.hpp"
#include "support/ordering.hpp"

namespace batten {

namespace {

std::array<double, 3> plane_through(const Points& points, std::span<const std::size_t> rows,
                                    const Field& field) {
  Skyline matrix = Skyline::banded(3, 2);
  std::array<double, 3> plane{};
  const double base = points[rows.front()][2];
  for (const std::size_t row : rows) {
    const std::array terms{1.0, field.share_along(0, points[row][0]),
                           field.share_along(1, points[row][1])};
    for (std::size_t k = 0; k < 3; ++k) {
      plane[k] += terms[k] * (points[row][2] - base);
      for (std::size_t l = 0; l <= k; ++l) matrix(k, l) += terms[k] * terms[l];
    }
  }
  matrix.add_ridge(1e-13);
  if (!matrix.factor()) return {base, 0, 0};
  matrix.solve(plane);
  plane[0] += base;
  return plane;
}

}  // namespace

Range Field::between(double from, double to) const {
  const std::size_t width = gridded ? places[1].size() : 1;
  return {width * count_below(places[0], from), width * count_up_to(places[0], to, 0)};
}

void Field::arrange() {
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](std::size_t i) { return std::tuple(places[0][i], places[1][i], rows[i]); });
  for (std::vector<double>* column : {places.data(), &places[1], &heights, &radii, &weights})
    *column = picked(*column, order);
  for (std::size_t& i : order) i = rows[i];
  rows = std::move(order);

  auto& [x, y] = places;
  const std::size_t width = count_up_to(x, x[0], 0);
  gridded = weights.empty() && width > 1 && size() > width && size() % width == 0;
  for (std::size_t i = 1; i < size() && gridded; ++i) {
    gridded = y[i] == y[i % width] &&
              (i % width == 0 ? x[i] > x[i - 1] : x[i] == x[i - 1] && y[i] > y[i - 1]);
  }
  relief = std::ranges::max(heights) - std::ranges::min(heights);
  if (!gridded) {
    std::vector<std::array<double, 2>> shares;
    for (std::size_t i = 0; i < size(); ++i)
      shares.push_back({share_along(0, x[i]), share_along(1, y[i])});
    holes = Holes(shares);
    return;
  }
  for (std::size_t line = 0; line < size() / width; ++line) x[line] = x[line * width];
  x.resize(size() / width);
  y.resize(width);
}

Field Field::transposed() const {
  Field other = *this;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    other.low[axis] = low[1 - axis];
    other.high[axis] = high[1 - axis];
    other.places[axis].resize(size());
    for (std::size_t i = 0; i < size(); ++i) other.places[axis][i] = place(1 - axis, i);
  }
  std::swap(other.plane[1], other.plane[2]);
  other.arrange();
  return other;
}

Field field_of(const Points& points, std::span<const std::size_t> rows, double unit,
               std::span<const double> tolerances, std::span<const double> weights) {
  const Bounds bounds = bounds_of(points);
  Field field;
  field.low = {bounds.low[0], bounds.low[1]};
  field.high = {bounds.high[0], bounds.high[1]};
  field.unit = unit;
  field.plane = plane_through(points, rows, field);
  for (const std::size_t row : rows) {
    for (std::size_t axis = 0; axis < 2; ++axis) field.places[axis].push_back(points[row][axis]);
    field.heights.push_back((points[row][2] - field.plane_at(points[row][0], points[row][1])) /
                            unit);
  }
  field.rows.assign(rows.begin(), rows.end());
  field.radii = picked(tolerances, rows);
  for (double& radius : field.radii) radius /= unit;
  field.weights = relative_weights(picked(weights, rows));
  field.arrange();
  return field;
}

}  // namespace batten
