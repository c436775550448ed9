#pragma once

#include <cstddef>
#include <numbers>
#include <optional>
#include <vector>

#include "points/corridor.hpp"

namespace batten {

/// Below this turn a few plain knots follow a kink as well as a corner would.
inline constexpr double least_automatic_turn = 12 * std::numbers::pi / 180;

struct CornerRule {
  /// The least turn that is a corner, in radians. Unset: judged from the turns nearby.
  std::optional<double> least_turn{};
  /// The segments are the geometry, so a turn is a corner even among turns like it.
  bool polyline = false;
};

/// The sites of one lap at which a curve has corners, in order. The ends of an open curve are not
/// among them. A turn must be sharp at the scale of the noise and last at the scale of the
/// tolerance, so neither noise nor a tight bend makes a corner.
std::vector<std::size_t> find_corners(const Corridor& corridor, const CornerRule& rule,
                                      unsigned threads = 1);

}  // namespace batten
