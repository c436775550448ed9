#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <batten/points.hpp>

#include "support/vec.hpp"

namespace batten {

/// A box with sides along the axes.
template <std::size_t D>
struct BoundsIn {
  Vector<D> low;
  Vector<D> high;

  void include(const Vector<D>& point) {
    for (std::size_t a = 0; a < low.size(); ++a) {
      low[a] = std::min(low[a], point[a]);
      high[a] = std::max(high[a], point[a]);
    }
  }

  [[nodiscard]] BoundsIn<0> general() const { return {Vec(low.span()), Vec(high.span())}; }
  [[nodiscard]] Vector<D> centre() const { return lerp(low, high, 0.5); }
  [[nodiscard]] double diagonal() const { return norm(high - low); }

  /// The largest absolute value of any coordinate.
  [[nodiscard]] double magnitude() const {
    double largest = 0;
    for (std::size_t a = 0; a < low.size(); ++a) largest = std::max({largest, -low[a], high[a]});
    return largest;
  }
};

using Bounds = BoundsIn<0>;

/// Of the rows from `first` up to `last`, which must not be none.
Bounds bounds_of(const Points& points, std::size_t first, std::size_t last);

inline Bounds bounds_of(const Points& points) { return bounds_of(points, 0, points.size()); }

/// Whether the last point repeats the first, which makes a curve closed unless the user says not.
inline bool returns_to_start(const Points& points) {
  return points.size() > 2 && std::ranges::equal(points[0], points[points.size() - 1]);
}

}  // namespace batten
