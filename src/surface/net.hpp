#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <batten/surface.hpp>

#include "spline/basis.hpp"
#include "surface/field.hpp"

namespace batten {

/// A surface while it is being worked on, in the units of a field.
struct Net {
  std::size_t degree = 0;
  std::array<std::vector<double>, 2> knot_values;
  /// With y running fastest.
  std::vector<double> heights;

  /// Flat, with the given inner knots on the rectangle of `field`.
  static Net flat(const Field& field, std::size_t degree,
                  const std::array<std::vector<double>, 2>& inner = {});

  [[nodiscard]] Knots knots(std::size_t axis) const { return {knot_values[axis], degree}; }
  [[nodiscard]] std::size_t controls(std::size_t axis) const { return knots(axis).controls(); }
  [[nodiscard]] std::span<const double> breaks(std::size_t axis) const {
    return std::span(knot_values[axis]).subspan(degree, knots(axis).spans() + 1);
  }

  /// Flat again, with other breaks along one axis.
  [[nodiscard]] Net with_breaks(std::size_t axis, std::span<const double> breaks) const;
  [[nodiscard]] Net transposed() const;
  /// The piece on some spans along x. Its knots are not clamped.
  [[nodiscard]] Net part(Range spans) const;
  /// Moves the `free` lines along x to the nearest that they can come to `other`, which has the
  /// same knots along y.
  void follow(const Net& other, Range free);
  [[nodiscard]] Surface surface(const Field& field) const;
};

/// `count` spans that each have the same share of the `masses` of the spans between `breaks`. On a
/// grid none is much narrower than its cells, if there is room.
std::vector<double> equalised_breaks(const Field& field, std::size_t axis,
                                     std::span<const double> breaks, std::span<const double> masses,
                                     std::size_t count);

}  // namespace batten
