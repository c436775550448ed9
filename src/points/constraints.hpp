#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "support/vec.hpp"

namespace batten {

/// A site that the spline must pass at exactly this point.
struct Pin {
  std::size_t site;
  Vec point;
};

/// What the user knows about the shape, in the frame of the corridor.
struct Constraints {
  /// In order, within the first lap.
  std::vector<Pin> pins;
  /// For a curve, unit vectors. For a function, slopes.
  std::optional<Vec> start_tangent;
  std::optional<Vec> end_tangent;
  /// The signs that the first and second derivative of a function must keep, or 0.
  int rise = 0;
  int bend = 0;
  std::optional<double> lowest;
  std::optional<double> highest;

  [[nodiscard]] bool on_shape() const { return rise != 0 || bend != 0 || lowest || highest; }
  [[nodiscard]] bool any() const {
    return on_shape() || !pins.empty() || start_tangent || end_tangent;
  }
};

}  // namespace batten
