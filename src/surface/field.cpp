#include "surface/field.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <tuple>

#include "points/bounds.hpp"
#include "points/weights.hpp"
#include "solve/skyline.hpp"
#include "support/ordering.hpp"
#include "surface/rows.hpp"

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

/// By x, y and row. They are dealt into bins by x first, which leaves little to sort.
std::vector<std::size_t> order_of_places(const Field& field) {
  const std::size_t bins = 1 + field.size() / 4;
  const auto bin = [&](std::size_t i) {
    const double place = field.share_along(0, field.places[0][i]) * static_cast<double>(bins);
    return std::min(static_cast<std::size_t>(place), bins - 1);
  };
  std::vector<std::ptrdiff_t> starts(bins + 1);
  for (std::size_t i = 0; i < field.size(); ++i) ++starts[bin(i)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::size_t> order(field.size());
  for (std::size_t i = field.size(); i-- > 0;) order.begin()[--starts[bin(i)]] = i;
  const auto before = [&](std::size_t i, std::size_t j) {
    const auto key = [&](std::size_t k) {
      return std::tie(field.places[0][k], field.places[1][k], field.rows[k]);
    };
    return key(i) < key(j);
  };
  for (std::size_t k = 0; k < bins; ++k) {
    const auto [first, last] = std::pair(order.begin() + starts[k], order.begin() + starts[k + 1]);
    if (!std::is_sorted(first, last, before)) std::sort(first, last, before);
  }
  return order;
}

}  // namespace

Range Field::between(double from, double to) const {
  const std::size_t width = gridded ? places[1].size() : 1;
  return {width * count_below(places[0], from), width * count_up_to(places[0], to, 0)};
}

void Field::arrange() {
  std::vector<std::size_t> order = order_of_places(*this);
  for (std::vector<double>* column : {places.data(), &places[1], &heights, &radii, &weights})
    *column = picked(*column, order);
  for (std::size_t& i : order) i = rows[i];
  rows = std::move(order);

  auto& [x, y] = places;
  const std::size_t width = count_up_to(x, x[0], 0);
  gridded = weights.empty() && width > 1 && size() > width && size() % width == 0;
  for (std::size_t first = 0; first < size() && gridded; first += width) {
    gridded = x[first + width - 1] == x[first] && (first == 0 || x[first] > x[first - 1]);
    for (std::size_t j = 0; j < width; ++j)
      gridded = gridded && y[first + j] == y[j] && (j == 0 || y[j] > y[j - 1]);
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
  std::swap(other.low[0], other.low[1]);
  std::swap(other.high[0], other.high[1]);
  std::swap(other.places[0], other.places[1]);
  std::swap(other.plane[1], other.plane[2]);
  if (!gridded) {
    other.arrange();
    return other;
  }
  const auto [lines, width] = std::pair(places[0].size(), places[1].size());
  other.heights = transposed_table(heights, width);
  other.radii = transposed_table(radii, width);
  for (std::size_t i = 0; i < lines; ++i) {
    for (std::size_t j = 0; j < width; ++j) other.rows[j * lines + i] = rows[i * width + j];
  }
  return other;
}

Field Field::thinned(std::size_t stride) const {
  assert(!gridded);
  Field other = *this;
  const auto thin = [&](auto& column) {
    for (std::size_t i = 0; i < column.size() / stride; ++i) column[i] = column[i * stride];
    column.resize(column.size() / stride);
  };
  for (std::vector<double>* column :
       {other.places.data(), &other.places[1], &other.heights, &other.radii, &other.weights})
    thin(*column);
  thin(other.rows);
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
