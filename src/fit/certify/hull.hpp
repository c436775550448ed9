// The convex hull of a part of a span, and the capsules that it is held against. A polynomial lies
// in the hull of its Bézier points, and the distance from a segment is convex, so no point of the
// curve is farther from the segment than the farthest of them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "solve/power_form.hpp"

namespace batten {

/// `S` is a `Shape`.
template <class S>
using ShapePoint = std::array<double, S::capacity>;

/// The segment at the middle of a capsule.
template <class S>
class Spine {
 public:
  /// `from(a)` and `to(a)` are the coordinates of its ends.
  template <class From, class To>
  Spine(std::size_t dimension, const From& from, const To& to) : dimension_(dimension) {
    double squared_length = 0;
    for (std::size_t a = 0; a < S::dimension(dimension_); ++a) {
      start_[a] = from(a);
      chord_[a] = to(a) - start_[a];
      squared_length += square(chord_[a]);
    }
    reciprocal_ = squared_length > 0 ? 1 / squared_length : 0;
  }

  [[nodiscard]] double squared_distance(const ShapePoint<S>& point) const {
    double along = 0;
    for (std::size_t a = 0; a < S::dimension(dimension_); ++a)
      along += (point[a] - start_[a]) * chord_[a];
    const double share = std::clamp(along * reciprocal_, 0.0, 1.0);
    double sum = 0;
    for (std::size_t a = 0; a < S::dimension(dimension_); ++a)
      sum += square(point[a] - start_[a] - share * chord_[a]);
    return sum;
  }

 private:
  std::size_t dimension_;
  double reciprocal_;
  ShapePoint<S> start_;
  ShapePoint<S> chord_;
};

template <class S>
ShapePoint<S> point_on(const PowerForm& form, std::size_t span, double u) {
  ShapePoint<S> point;
  for (std::size_t a = 0; a < S::dimension(form.dimension()); ++a) {
    point[a] = 0;
    for (std::size_t m = S::order; m-- > 0;) point[a] = point[a] * u + form.coefficient(span, a, m);
  }
  return point;
}

/// Of the span from u = `from` to u = `to`. This is Horner's rule on Bézier points: multiplying by
/// u, which is linear over that range, raises the degree by one and mixes neighbouring points.
template <class S>
std::array<ShapePoint<S>, S::order> bezier_points(const PowerForm& form, std::size_t span,
                                                  double from, double to) {
  std::array<ShapePoint<S>, S::order> points;
  for (std::size_t a = 0; a < S::dimension(form.dimension()); ++a) {
    std::array<double, S::order> values{form.coefficient(span, a, S::degree)};
#pragma GCC unroll 6
    for (std::size_t level = 1; level <= S::degree; ++level) {
      const double constant = form.coefficient(span, a, S::degree - level);
#pragma GCC unroll 6
      for (std::size_t k = level; k > 0; --k) {
        const double share = static_cast<double>(k) / static_cast<double>(level);
        values[k] = constant + share * to * values[k - 1] + (1 - share) * from * values[k];
      }
      values[0] = constant + from * values[0];
    }
    for (std::size_t k = 0; k < S::order; ++k) points[k][a] = values[k];
  }
  return points;
}

/// The Bézier point that is farthest from a spine.
struct HullReach {
  double squared_distance = 0;
  /// Where that point pulls hardest on the curve.
  double u = 0;
};

template <class S>
HullReach hull_reach(const PowerForm& form, std::size_t span, double from, double to,
                     const Spine<S>& spine) {
  const std::array<ShapePoint<S>, S::order> hull = bezier_points<S>(form, span, from, to);
  std::size_t farthest = 0;
  double largest = 0;
  for (std::size_t k = 0; k < S::order; ++k) {
    if (const double away = spine.squared_distance(hull[k]); !(away <= largest)) {
      largest = away;
      farthest = k;
    }
  }
  return {largest, from + (to - from) * static_cast<double>(farthest) / S::degree};
}

/// Over a range h of u, a span strays from its chord by at most this times h^2: an eighth of a
/// bound on its second derivative.
inline double sag_rate_of(const PowerForm& form, std::size_t span) {
  double bound = 0;
  for (std::size_t m = 2; m <= form.degree(); ++m)
    bound += static_cast<double>(m * (m - 1)) * norm(form.coefficient(span, m));
  return bound / 8;
}

}  // namespace batten
