#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "read/drawing.hpp"
#include "read/dxf/groups.hpp"

namespace batten::dxf {

/// An affine map of space: where it takes the three axes, and the origin.
struct Placement {
  std::array<Vec, 3> axes{xyz(1, 0), xyz(0, 1), xyz(0, 0, 1)};
  Vec origin = xyz(0, 0);

  [[nodiscard]] Vec direction(const Vec& p) const {
    return p[0] * axes[0] + p[1] * axes[1] + p[2] * axes[2];
  }
  [[nodiscard]] Vec operator()(const Vec& p) const { return direction(p) + origin; }

  /// This map after `inner`.
  [[nodiscard]] Placement operator*(const Placement& inner) const {
    return {{direction(inner.axes[0]), direction(inner.axes[1]), direction(inner.axes[2])},
            (*this)(inner.origin)};
  }

  /// No length within the first `dimension` axes grows by more than this factor. It is Gershgorin's
  /// bound, which is exact while those axes stay square to each other.
  [[nodiscard]] double stretch(std::size_t dimension) const {
    double largest = 0;
    for (std::size_t a = 0; a < dimension; ++a) {
      double sum = 0;
      for (std::size_t b = 0; b < dimension; ++b) sum += std::abs(dot(axes.at(a), axes.at(b)));
      largest = std::max(largest, sum);
    }
    return std::sqrt(largest);
  }
};

/// The frame that a flat entity is given in, by the format's "arbitrary axis algorithm".
inline Placement plane_of(const Record& entity) {
  const Vec normal = xyz(entity.number(210), entity.number(220), entity.number(230, 1));
  const Vec z = norm(normal) > 0 ? unit(normal) : xyz(0, 0, 1);
  const bool upright = std::max(std::abs(z[0]), std::abs(z[1])) < 1.0 / 64;
  const Vec x = unit(cross_product(upright ? xyz(0, 1) : xyz(0, 0, 1), z));
  return {{x, cross_product(z, x), z}};
}

}  // namespace batten::dxf
