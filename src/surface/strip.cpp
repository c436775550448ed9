#include "surface/strip.hpp"

#include <cassert>

#include "surface/rows.hpp"

namespace batten {
namespace {

std::span<const double> places_in(const Field& field, std::size_t axis, Range points) {
  if (field.gridded && axis == 1) return field.places[1];
  const std::size_t width = field.gridded ? field.places[1].size() : 1;
  assert(points.first % width == 0 && points.size() % width == 0 && "whole rows");
  return std::span(field.places[axis]).subspan(points.first / width, points.size() / width);
}

}  // namespace

Survey::Survey(const Field& field, const Net& net, Range points, const Sampling* all_y)
    : field_(field), points_(points), x_(net.knots(0), places_in(field, 0, points)), all_y_(all_y) {
  if (all_y == nullptr) own_y_.emplace(net.knots(1), places_in(field, 1, points));
}

void Survey::find_errors(const Net& net, std::span<double> errors) const {
  assert(errors.size() == points_.size());
  if (errors.empty()) return;
  const auto data = std::span(field_.heights).subspan(points_.first, points_.size());
  const std::size_t columns = net.controls(1);
  const Sampling& in_y = y();
  if (!field_.gridded) {
    const std::size_t first = entries(0)[1];
    return with_order(x_.order, [&](auto order) {
      for (std::size_t i = 0; i < errors.size(); ++i) {
        const double* heights = &net.heights[x_.spans[i] * columns + in_y.spans[first + i]];
        errors[i] =
            height_at(order, x_.weights(i), in_y.weights(first + i), heights, columns) - data[i];
      }
    });
  }
  const std::size_t width = in_y.size();
  std::vector<double> lines(net.controls(0) * width);
  with_order(x_.order, [&](auto order) {
    for (std::size_t line = x_.spans.front(); line < x_.spans.back() + order; ++line) {
      const double* heights = &net.heights[line * columns];
      for (std::size_t j = 0; j < width; ++j)
        lines[line * width + j] = height_along(order, in_y.weights(j), heights + in_y.spans[j]);
    }
  });
  evaluate_rows(x_, lines, width, data, errors);
}

}  // namespace batten
