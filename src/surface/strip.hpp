#pragma once

#include <optional>
#include <span>

#include "surface/field.hpp"
#include "surface/net.hpp"
#include "surface/sampling.hpp"

namespace batten {

/// Some neighbouring lines of control points along x, and all the points that they reach.
struct Strip {
  Range lines;
  Range points;

  static Strip of(const Field& field, const Net& net, Range lines) {
    const std::vector<double>& knots = net.knot_values[0];
    return {lines, field.between(knots[lines.first], knots[lines.last + net.degree])};
  }
  static Strip whole(const Field& field, const Net& net) {
    return {{0, net.controls(0)}, {0, field.size()}};
  }
};

/// The basis functions of a net at some points of a field: at each, or at the lines of a grid.
class Survey {
 public:
  /// `all_y` may hold those along y for the whole field, which saves working them out.
  Survey(const Field& field, const Net& net, Range points, const Sampling* all_y = nullptr);

  [[nodiscard]] const Sampling& x() const { return x_; }
  [[nodiscard]] const Sampling& y() const { return own_y_ ? *own_y_ : *all_y_; }

  /// Where point `i`, counted from the first of the survey, is in `x()` and in `y()`.
  [[nodiscard]] std::array<std::size_t, 2> entries(std::size_t i) const {
    if (!field_.gridded) return {i, own_y_ ? i : points_.first + i};
    return {i / field_.places[1].size(), i % field_.places[1].size()};
  }

  /// Writes the surface less the data.
  void find_errors(const Net& net, std::span<double> errors) const;

 private:
  const Field& field_;
  Range points_;
  Sampling x_;
  const Sampling* all_y_;
  std::optional<Sampling> own_y_;
};

}  // namespace batten
