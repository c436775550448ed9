// Algebra on four neighbouring spans at once, one in each lane. A span's polynomials are written in
// its own variable u, which runs from -1 to 1.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "solve/draft.hpp"
#include "solve/lanes.hpp"

namespace batten {

/// Coefficients of 1, u, u^2 and so on.
template <class S>
using Polynomial = std::array<Lanes, S::order>;

/// The polynomials of the basis functions that are alive on a span.
template <class S>
using BasisPolynomials = std::array<Polynomial<S>, S::order>;

template <class S>
struct SpanLanes {
  std::size_t dimension;
  Lanes centre;
  Lanes half_width;
  /// du/dt.
  Lanes scale;
  /// The knots that shape the span, as values of u.
  std::array<Lanes, 2 * S::degree> knots;
  /// The first control point, and all of them relative to it. That keeps large coordinates out of
  /// the rounding of the higher coefficients.
  std::array<Lanes, S::capacity> origin;
  std::array<std::array<Lanes, S::order>, S::capacity> controls;

  /// Of the distance between the two knots of each node below, by its level less 1 and its place.
  std::array<std::array<Lanes, S::degree>, S::degree> reciprocals;

  /// Loads the spans from `first` on. Lanes past the end repeat the last span.
  SpanLanes(const Draft& draft, std::size_t first) : dimension(S::dimension(draft.dimension)) {
    const std::size_t last = draft.spans() - 1 - first;
    // Not std::min, whose references GCC would follow through memory for each value.
    const std::size_t second = last < 1 ? last : 1;
    const std::size_t third = last < 2 ? last : 2;
    const std::size_t fourth = last < 3 ? last : 3;
    const auto gather = [=](const double* values, std::size_t stride) {
      return Lanes(Lanes::Native{values[0], values[second * stride], values[third * stride],
                                 values[fourth * stride]});
    };
    for (std::size_t k = 0; k < knots.size(); ++k) {
      knots[k] = gather(&draft.knot_values[first + 1 + k], 1);
    }
    const Lanes left = knots[S::degree - 1];
    half_width = (knots[S::degree] - left) * 0.5;
    centre = left + half_width;
    scale = 1 / half_width;
    for (Lanes& knot : knots) knot = (knot - centre) * scale;
    const std::size_t stride = S::dimension(dimension);
    for (std::size_t a = 0; a < stride; ++a) {
      const double* coordinate = &draft.control_values[first * stride + a];
      origin[a] = gather(coordinate, stride);
      controls[a][0] = 0;
#pragma GCC unroll 5
      for (std::size_t k = 1; k < S::order; ++k)
        controls[a][k] = gather(coordinate + k * stride, stride) - origin[a];
    }
#pragma GCC unroll 5
    for (std::size_t level = 1; level <= S::degree; ++level) {
#pragma GCC unroll 5
      for (std::size_t k = 0; k < level; ++k)
        reciprocals[level - 1][k] = 1 / (knots[high(k)] - knots[low(level, k)]);
    }
  }

  // Both recurrences below have `level` nodes at each level from 1 to the degree. Node k shares a
  // value out, or mixes two, by where u lies between these two knots.
  static constexpr std::size_t low(std::size_t level, std::size_t k) {
    return S::degree + k - level;
  }
  static constexpr std::size_t high(std::size_t k) { return S::degree + k; }

  /// The recurrence of Cox and de Boor, on polynomials instead of values.
  [[nodiscard]] BasisPolynomials<S> basis() const {
    BasisPolynomials<S> basis;
    basis[0][0] = 1;
#pragma GCC unroll 5
    for (std::size_t level = 1; level <= S::degree; ++level) {
      Polynomial<S> carried;
#pragma GCC unroll 5
      for (std::size_t k = 0; k < level; ++k) {
        Polynomial<S> share;
#pragma GCC unroll 5
        for (std::size_t m = 0; m < level; ++m) share[m] = basis[k][m] * reciprocals[level - 1][k];
#pragma GCC unroll 6
        for (std::size_t m = 0; m <= level; ++m) {
          const Lanes kept = -times_u_less(knots[high(k)], share, level, m);
          const Lanes passed = m < level ? basis[k][m] - kept : -kept;
          basis[k][m] = k > 0 ? carried[m] + kept : kept;
          carried[m] = passed;
        }
      }
      basis[level] = carried;
    }
    return basis;
  }

  /// One coordinate of the curve less its `origin`, by de Boor's algorithm on polynomials.
  [[nodiscard]] Polynomial<S> shape(std::size_t axis) const {
    std::array<Polynomial<S>, S::order> mixed;
    for (std::size_t k = 0; k < S::order; ++k) mixed[k][0] = controls[axis][k];
#pragma GCC unroll 5
    for (std::size_t terms = 1; terms <= S::degree; ++terms) {
      const std::size_t level = S::order - terms;
#pragma GCC unroll 5
      for (std::size_t k = 0; k < level; ++k) {
        Polynomial<S> step;
#pragma GCC unroll 5
        for (std::size_t m = 0; m < terms; ++m)
          step[m] = (mixed[k + 1][m] - mixed[k][m]) * reciprocals[level - 1][k];
#pragma GCC unroll 5
        for (std::size_t m = 0; m < terms; ++m)
          mixed[k][m] += times_u_less(knots[low(level, k)], step, terms, m);
        mixed[k][terms] = step[terms - 1];
      }
    }
    return mixed[0];
  }

 private:
  /// Coefficient m of (u - root) p, where p has so many `terms`.
  static Lanes times_u_less(const Lanes& root, const Polynomial<S>& p, std::size_t terms,
                            std::size_t m) {
    if (m == terms) return p[m - 1];
    return m > 0 ? p[m - 1] - root * p[m] : -(root * p[0]);
  }
};

}  // namespace batten
