// A patch while it is worked on. Both parameters run from 0 to 1.
#pragma once

#include <algorithm>

#include "patch/space.hpp"
#include "spline/basis.hpp"

namespace batten::freeform {

/// The basis functions that are alive at a parameter, and their derivatives.
struct Basis {
  std::size_t span;
  BasisValues values;
  BasisValues slopes;
};

/// What the control points of a cell weigh in a point of the surface, or in a derivative of it.
struct Blend {
  std::array<std::size_t, 2> spans;
  const BasisValues& in_u;
  const BasisValues& in_v;
};

/// One direction of a net. No knot repeats, except at the ends of an open one.
class Axis {
 public:
  Axis(std::size_t degree, bool closed, std::vector<double> breaks);

  /// With even spans, and as few as it can have.
  static Axis least(std::size_t degree, bool closed);

  [[nodiscard]] std::size_t degree() const { return degree_; }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }
  [[nodiscard]] std::vector<double> knots() const;
  [[nodiscard]] std::size_t spans() const { return breaks_.size() - 1; }
  [[nodiscard]] double width(std::size_t span) const { return breaks_[span + 1] - breaks_[span]; }

  /// Those of a closed direction count once, and `control` wraps an index beyond them.
  [[nodiscard]] std::size_t controls() const { return spans() + (closed_ ? 0 : degree_); }
  [[nodiscard]] std::size_t control(std::size_t index) const {
    return index < controls() ? index : index - controls();
  }

  [[nodiscard]] std::size_t span_at(double t) const;
  [[nodiscard]] Basis basis(double t) const;
  /// The second derivatives of the basis functions of a span.
  [[nodiscard]] BasisValues bends(std::size_t span, double t) const;

  /// The span that holds `t`, plus the share of it that lies before `t`.
  [[nodiscard]] double spans_to(double t) const;

  /// Entry [a][k] is the coefficient of x^a in basis function k, for x from 0 to 1 over the span.
  using Powers = std::array<BasisValues, max_order>;
  [[nodiscard]] const Powers& powers(std::size_t span) const { return powers_[span]; }

 private:
  std::size_t degree_;
  bool closed_;
  std::vector<double> breaks_;
  std::vector<Powers> powers_;
};

/// A point of a surface, and its derivatives along u and v.
struct Jet {
  Xyz point;
  std::array<Xyz, 2> tangents;

  [[nodiscard]] Xyz area() const { return cross(tangents[0], tangents[1]); }
};

/// Both axes have the same degree, and only u may be closed.
struct Net {
  std::array<Axis, 2> axes;
  /// With v running fastest.
  std::vector<Xyz> controls;

  [[nodiscard]] std::size_t index(std::size_t i, std::size_t j) const {
    return axes[0].control(i) * axes[1].controls() + j;
  }
  [[nodiscard]] Jet at(const Uv& place) const;
  [[nodiscard]] Xyz blended(const Blend& blend) const;

  /// The nearest net, in least squares, that has other breaks along `axis`.
  [[nodiscard]] Net with_breaks(std::size_t axis, std::vector<double> breaks) const;
};

/// `t` modulo 1.
inline double wrapped(double t) { return t - std::floor(t); }

}  // namespace batten::freeform
