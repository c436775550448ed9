#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "solve/dispatch.hpp"
#include "solve/lanes.hpp"
#include "spline/basis.hpp"

namespace batten {

/// The basis functions of one direction at some places. No span of the knots may be empty.
struct Sampling {
  Sampling(const Knots& knots, std::span<const double> places);

  [[nodiscard]] std::size_t size() const { return spans.size(); }
  [[nodiscard]] const double* weights(std::size_t i) const { return &values[i * order]; }

  std::size_t order;
  std::vector<std::uint32_t> spans;
  std::vector<double> values;
};

/// Calls `kernel(order)`. For cubics that is a constant, and the kernel is vectorised.
template <class Kernel>
void with_order(std::size_t order, const Kernel& kernel) {
  if (order != 4) return kernel(order);
  vectorised(best_instruction_set(), [&] { kernel(std::integral_constant<std::size_t, 4>()); });
}

/// Adds `factor` times one row to another.
inline void add_multiple(double factor, const double* __restrict from, double* __restrict to,
                         std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) to[k] += factor * from[k];
}

/// The same for a few numbers, without the overhead of a vector loop.
inline void add_in_lanes(std::size_t count, double factor, const double* from, double* to) {
  std::size_t k = 0;
  for (; k + Lanes::width <= count; k += Lanes::width)
    (Lanes::load(to + k) + factor * Lanes::load(from + k)).store(to + k);
  for (; k < count; ++k) to[k] += factor * from[k];
}

/// The height of one line of control points, from the first that reaches the place.
template <class Order>
double height_along(Order order, const double* weights, const double* heights) {
  if constexpr (!std::is_same_v<Order, std::size_t>)
    return (Lanes::load(weights) * Lanes::load(heights)).sum();
  double sum = 0;
  for (std::size_t l = 0; l < order; ++l) sum += weights[l] * heights[l];
  return sum;
}

/// The height at one place, from the first of the control points that reach it. `stride` is the
/// length of a line of them.
template <class Order>
double height_at(Order order, const double* in_x, const double* in_y, const double* heights,
                 std::size_t stride) {
  if constexpr (!std::is_same_v<Order, std::size_t>) {
    const auto line = [&](std::size_t k) { return in_x[k] * Lanes::load(heights + k * stride); };
    return (((line(0) + line(1)) + (line(2) + line(3))) * Lanes::load(in_y)).sum();
  }
  double sum = 0;
  for (std::size_t k = 0; k < order; ++k)
    sum += in_x[k] * height_along(order, in_y, heights + k * stride);
  return sum;
}

}  // namespace batten
