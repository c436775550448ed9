// The convex hull of a part of a span, and the capsules that it is held against. A polynomial lies
// in the hull of its Bézier points, and the distance from a segment is convex, so no point of the
// curve is farther from the segment than the farthest of them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

#include "solve/power_form.hpp"
#include "solve/span_curve.hpp"

namespace batten {

/// `S` is a `Shape`, and `Number` is a double or four in lanes.
template <class S, class Number = double>
using ShapePoint = std::array<Number, S::capacity>;

/// The segment at the middle of a capsule.
template <class S, class Number = double>
class Spine {
 public:
  /// `from(a)` and `to(a)` are the coordinates of its ends.
  template <class From, class To>
  Spine(std::size_t dimension, const From& from, const To& to) : dimension_(dimension) {
    // So that ends which coincide need no case of their own.
    Number squared_length = std::numeric_limits<double>::min();
    for (std::size_t a = 0; a < S::dimension(dimension_); ++a) {
      start_[a] = from(a);
      chord_[a] = to(a) - start_[a];
      squared_length += chord_[a] * chord_[a];
    }
    reciprocal_ = 1 / squared_length;
  }

  /// How far along it, from 0 to 1, the nearest point lies.
  [[nodiscard]] Number share_nearest(const ShapePoint<S, Number>& point) const {
    using std::clamp;
    Number along = (point[0] - start_[0]) * chord_[0];
    for (std::size_t a = 1; a < S::dimension(dimension_); ++a)
      along += (point[a] - start_[a]) * chord_[a];
    return clamp(along * reciprocal_, Number(0), Number(1));
  }

  [[nodiscard]] Number squared_distance(const ShapePoint<S, Number>& point) const {
    const Number share = share_nearest(point);
    Number sum = 0;
    for (std::size_t a = 0; a < S::dimension(dimension_); ++a) {
      const Number away = point[a] - start_[a] - share * chord_[a];
      sum += away * away;
    }
    return sum;
  }

 private:
  std::size_t dimension_;
  Number reciprocal_;
  ShapePoint<S, Number> start_;
  ShapePoint<S, Number> chord_;
};

template <class S>
ShapePoint<S> point_on(const PowerForm& form, std::size_t span, double u) {
  const auto at = SpanCurve<S>(form, span).at(u);
  ShapePoint<S> point;
  for (std::size_t a = 0; a < at.size(); ++a) point[a] = at[a];
  return point;
}

/// Of the span from u = `from` to u = `to`. This is Horner's rule on Bézier points: multiplying by
/// u, which is linear over that range, raises the degree by one and mixes neighbouring points.
template <class S, class Number>
std::array<ShapePoint<S, Number>, S::order> bezier_points(const PowerForm& form, std::size_t span,
                                                          const Number& from, const Number& to) {
  const SpanForm terms = form[span];
  std::array<ShapePoint<S, Number>, S::order> points;
  const std::size_t dimension = S::dimension(form.dimension());
#pragma GCC unroll 3
  for (std::size_t a = 0; a < dimension; ++a) {
    points[0][a] = terms[SpanForm::of_coefficient(S::degree, a, S::degree)];
#pragma GCC unroll 6
    for (std::size_t level = 1; level <= S::degree; ++level) {
      const Number constant = terms[SpanForm::of_coefficient(S::degree, a, S::degree - level)];
      points[level][a] = constant + to * points[level - 1][a];
#pragma GCC unroll 6
      for (std::size_t k = level - 1; k > 0; --k) {
        const double share = static_cast<double>(k) / static_cast<double>(level);
        points[k][a] = constant + share * to * points[k - 1][a] + (1 - share) * from * points[k][a];
      }
      points[0][a] = constant + from * points[0][a];
    }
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
template <class S>
double sag_rate_of(const SpanCurve<S>& curve) {
  double bound = 0;
  for (std::size_t m = 2; m <= S::degree; ++m)
    bound += static_cast<double>(m * (m - 1)) * norm(curve.coefficient(m));
  return bound / 8;
}

}  // namespace batten
