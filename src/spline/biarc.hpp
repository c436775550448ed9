#pragma once

#include <optional>
#include <vector>

#include "spline/bezier.hpp"

namespace batten {

/// A line or a circular arc, from wherever the last one ended.
struct Stroke {
  Vec end;
  /// Unset for a line.
  std::optional<Vec> centre{};
  bool clockwise = false;
};

/// Lines, and pairs of arcs that keep its tangents, within `allowance` of a curve that lies in a
/// plane of its first two coordinates.
std::vector<Stroke> to_strokes(const Bezier& curve, double allowance);

}  // namespace batten
