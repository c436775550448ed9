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

/// One polynomial for each coordinate.
template <class S>
using CurvePolynomials = std::array<Polynomial<S>, S::capacity>;

template <class S>
struct SpanLanes {
  std::size_t dimension;
  Lanes centre;
  /// du/dt.
  Lanes scale;
  /// The knots that shape the span, as values of u.
  std::array<Lanes, 2 * S::degree> knots;
  /// The first control point, and all of them relative to it. That keeps large coordinates out of
  /// the rounding of the higher coefficients.
  std::array<Lanes, S::capacity> origin;
  std::array<std::array<Lanes, S::order>, S::capacity> controls;

  /// Loads the spans from `first` on. Lanes past the end repeat the last span.
  SpanLanes(const Draft& draft, std::size_t first) : dimension(S::dimension(draft.dimension)) {
    const std::size_t last = draft.spans() - 1 - first;
    const auto gather = [&](const double* values, std::size_t stride) {
      const auto at = [&](std::size_t lane) { return values[std::min(lane, last) * stride]; };
      return Lanes(Lanes::Native{at(0), at(1), at(2), at(3)});
    };
    for (std::size_t k = 0; k < knots.size(); ++k) {
      knots[k] = gather(&draft.knot_values[first + 1 + k], 1);
    }
    const Lanes left = knots[S::degree - 1];
    const Lanes half = (knots[S::degree] - left) * 0.5;
    centre = left + half;
    scale = 1 / half;
    for (Lanes& knot : knots) knot = (knot - centre) * scale;
    for (std::size_t a = 0; a < dimension; ++a) {
      const double* coordinate = &draft.control_values[first * dimension + a];
      origin[a] = gather(coordinate, dimension);
      for (std::size_t k = 0; k < S::order; ++k) {
        controls[a][k] = gather(coordinate + k * dimension, dimension) - origin[a];
      }
    }
  }

  /// The recurrence of Cox and de Boor, on polynomials instead of values.
  [[nodiscard]] BasisPolynomials<S> basis() const {
    BasisPolynomials<S> basis;
    basis[0][0] = 1;
#pragma GCC unroll 6
    for (std::size_t level = 1; level <= S::degree; ++level) {
      Polynomial<S> carried;
      carried.fill(0);
#pragma GCC unroll 6
      for (std::size_t k = 0; k < level; ++k) {
        const Lanes low = knots[S::degree + k - level];
        const Lanes high = knots[S::degree + k];
        const Lanes reciprocal = 1 / (high - low);
        Lanes lower_term = 0;
#pragma GCC unroll 6
        for (std::size_t m = 0; m <= level; ++m) {
          const Lanes term = m < level ? basis[k][m] * reciprocal : 0;
          basis[k][m] = carried[m] + high * term - lower_term;
          carried[m] = lower_term - low * term;
          lower_term = term;
        }
      }
      basis[level] = carried;
    }
    return basis;
  }

  /// The curve less its `origin`.
  void shape(const BasisPolynomials<S>& basis, CurvePolynomials<S>& curve) const {
    for (std::size_t a = 0; a < dimension; ++a) {
      for (std::size_t m = 0; m < S::order; ++m) {
        Lanes sum = controls[a][1] * basis[1][m];
        for (std::size_t k = 2; k < S::order; ++k) sum += controls[a][k] * basis[k][m];
        curve[a][m] = sum;
      }
    }
  }
};

}  // namespace batten
