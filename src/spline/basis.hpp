#pragma once

#include <array>
#include <cstddef>
#include <span>

#include <batten/spline.hpp>

#include "support/vec.hpp"

namespace batten {

class Surface;

inline constexpr std::size_t max_order = max_degree + 1;

/// One number for each of the `degree + 1` basis functions that are alive on a span.
using BasisValues = std::array<double, max_order>;

/// A full knot vector with its degree. Span s runs from knot `s + degree` to the next knot, and is
/// shaped by control points s to `s + degree`. A repeated knot makes empty spans.
struct Knots {
  std::span<const double> values;
  std::size_t degree;

  [[nodiscard]] std::size_t controls() const { return values.size() - degree - 1; }
  [[nodiscard]] std::size_t spans() const { return controls() - degree; }
  [[nodiscard]] double left(std::size_t span) const { return values[span + degree]; }
  [[nodiscard]] double right(std::size_t span) const { return values[span + degree + 1]; }
  [[nodiscard]] double width(std::size_t span) const { return right(span) - left(span); }
  [[nodiscard]] double start() const { return left(0); }
  [[nodiscard]] double end() const { return left(spans()); }

  /// The span, never an empty one, that holds `t` or is nearest to it.
  [[nodiscard]] std::size_t span_at(double t) const;

  /// The same, at once if it is `guess` or the next.
  [[nodiscard]] std::size_t span_near(double t, std::size_t guess) const {
    if (guess + 1 < spans() && t >= right(guess)) ++guess;
    return t >= left(guess) && t < right(guess) ? guess : span_at(t);
  }

  /// The parameter at which a control point has the most say (its Greville abscissa).
  [[nodiscard]] double greville(std::size_t control) const;

  /// The basis functions of `span` at `t`, or their derivatives of the given order.
  [[nodiscard]] BasisValues basis(std::size_t span, double t, std::size_t derivative = 0) const;

  /// The weights of the control points of `span` in its blossom at `degree` arguments. With the
  /// knots of a finer spline as arguments, they give that spline's control points (Ramshaw 1989).
  [[nodiscard]] BasisValues blossom(std::size_t span, std::span<const double> arguments) const;
};

inline Knots knots_of(const Spline& spline) {
  return {spline.knots(), static_cast<std::size_t>(spline.degree())};
}

/// Along x for `axis` 0, and along y for 1.
Knots knots_of(const Surface& surface, std::size_t axis);

/// The sum of the control points of `span`, each times its weight.
inline Vec combine(const Points& controls, std::size_t span, std::size_t degree,
                   const BasisValues& weights) {
  return {controls.dimension(), [&](std::size_t a) {
            double sum = 0;
            for (std::size_t k = 0; k <= degree; ++k) sum += weights[k] * controls[span + k][a];
            return sum;
          }};
}

}  // namespace batten
