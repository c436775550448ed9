// Each unknown moves the curve on a span by a polynomial: a basis function for a coordinate of a
// control point, and the curve's derivative with respect to it for a knot. The entry for unknowns
// that move it by p and q is the sum of p' W q over the samples, which is the sum over m and n of
// p[m]' stiffness[m + n] q[n].

#include "solve/normal_equations.hpp"

#include <algorithm>
#include <array>

#include "solve/span_lanes.hpp"

namespace batten {
namespace {

/// The step for the difference quotient of a knot, as a share of its distance from the centre of
/// the span. The quotient is good to about seven digits, and a Gauss-Newton step needs fewer.
constexpr double knot_nudge = 1e-7;

template <class S>
Lanes inner(const Polynomial<S>& p, const Polynomial<S>& q) {
  Lanes sum = p[0] * q[0];
  for (std::size_t m = 1; m < S::order; ++m) sum += p[m] * q[m];
  return sum;
}

/// Adds four neighbouring spans to the equations.
template <class S>
class SpanAssembler {
 public:
  SpanAssembler(const Draft& draft, const Unknowns& unknowns, const Moments& moments,
                std::size_t first, NormalEquations& equations)
      : moments_(moments),
        equations_(equations),
        first_(first),
        paired_(draft.knot_copies > 1),
        lanes_(draft, first),
        basis_(lanes_.basis()) {
    for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
      const std::size_t span = first + lane;
      const bool real = span < draft.spans() && draft.knots().width(span) > 0;
      for (std::size_t k = 0; k < controls_.size(); ++k) {
        controls_[k][lane] = real ? unknowns.of_control(span + k) : Unknowns::held;
      }
      for (std::size_t j = 0; j < knots_.size(); ++j) {
        knots_[j][lane] = real ? unknowns.of_knot(span + 1 + j) : Unknowns::held;
      }
    }
  }

  void add_controls() {
    for (std::size_t a = 0; a < dimension(); ++a) {
      for (std::size_t k = 0; k < S::order; ++k) {
        add_right_side(controls_[k], a, inner<S>(basis_[k], pull(a)));
        for (std::size_t b = 0; b <= a; ++b) {
          const Polynomial<S> weighed = weigh(a, b, basis_[k]);
          for (std::size_t l = 0; l < (a == b ? k + 1 : S::order); ++l) {
            add_entry(controls_[k], a, controls_[l], b, inner<S>(weighed, basis_[l]));
          }
        }
      }
    }
  }

  void add_knots() {
    CurvePolynomials<S> curve;
    lanes_.shape(basis_, curve);
    std::array<CurvePolynomials<S>, 2 * S::degree> movements;
    for (std::size_t j = 0; j < knots_.size(); ++j) {
      if (all_held(knots_[j])) continue;
      differentiate(curve, j, movements[j]);
      CurvePolynomials<S> weighed;
      Lanes pulled = 0;
      for (std::size_t a = 0; a < dimension(); ++a) {
        weighed[a] = weigh(a, 0, movements[j][0]);
        for (std::size_t b = 1; b < dimension(); ++b) {
          const Polynomial<S> term = weigh(a, b, movements[j][b]);
          for (std::size_t m = 0; m < S::order; ++m) weighed[a][m] += term[m];
        }
        pulled += inner<S>(movements[j][a], pull(a));
        for (std::size_t k = 0; k < S::order; ++k) {
          add_entry(knots_[j], 0, controls_[k], a, inner<S>(weighed[a], basis_[k]));
        }
      }
      add_right_side(knots_[j], 0, pulled);
      for (std::size_t i = 0; i <= j; ++i) {
        if (all_held(knots_[i])) continue;
        Lanes entry = 0;
        for (std::size_t a = 0; a < dimension(); ++a)
          entry += inner<S>(weighed[a], movements[i][a]);
        if (paired_ && i + 1 == j) entry *= mirror_counts(knots_[i], knots_[j]);
        add_entry(knots_[j], 0, knots_[i], 0, entry);
      }
    }
  }

 private:
  /// An unknown for each lane.
  using Indices = std::array<std::size_t, Lanes::width>;

  static bool all_held(const Indices& indices) {
    return std::ranges::all_of(indices, [](std::size_t i) { return i == Unknowns::held; });
  }

  /// Where two knots are one unknown, their entry and its mirror image both fall on the diagonal.
  static Lanes mirror_counts(const Indices& one, const Indices& other) {
    const auto count = [&](std::size_t lane) { return one[lane] == other[lane] ? 2.0 : 1.0; };
    return Lanes(Lanes::Native{count(0), count(1), count(2), count(3)});
  }

  [[nodiscard]] std::size_t dimension() const { return S::dimension(lanes_.dimension); }

  [[nodiscard]] Polynomial<S> pull(std::size_t a) const {
    Polynomial<S> sums;
    for (std::size_t m = 0; m < S::order; ++m) sums[m] = Lanes::load(moments_.pull(a, m) + first_);
    return sums;
  }

  /// The sums of W(a, b) p(u) u^m over the samples.
  [[nodiscard]] Polynomial<S> weigh(std::size_t a, std::size_t b, const Polynomial<S>& p) const {
    std::array<Lanes, 2 * S::degree + 1> stiffness;
    for (std::size_t m = 0; m < stiffness.size(); ++m) {
      stiffness[m] = Lanes::load(moments_.stiffness(a, b, m) + first_);
    }
    Polynomial<S> sums;
    for (std::size_t m = 0; m < S::order; ++m) {
      sums[m] = stiffness[m] * p[0];
      for (std::size_t n = 1; n < S::order; ++n) sums[m] += stiffness[m + n] * p[n];
    }
    return sums;
  }

  /// The derivative of `curve` with respect to knot `j`.
  void differentiate(const CurvePolynomials<S>& curve, std::size_t j, CurvePolynomials<S>& slope) {
    const Lanes knot = lanes_.knots[j];
    const Lanes nudge = knot * knot_nudge;
    lanes_.knots[j] = knot + nudge;
    lanes_.shape(lanes_.basis(), slope);
    lanes_.knots[j] = knot;
    const Lanes rate = lanes_.scale / nudge;
    for (std::size_t a = 0; a < dimension(); ++a) {
      for (std::size_t m = 0; m < S::order; ++m) slope[a][m] = (slope[a][m] - curve[a][m]) * rate;
    }
  }

  void add_right_side(const Indices& rows, std::size_t axis, const Lanes& values) {
    for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
      if (rows[lane] != Unknowns::held) equations_.right_side[rows[lane] + axis] += values[lane];
    }
  }

  void add_entry(const Indices& rows, std::size_t row_axis, const Indices& columns,
                 std::size_t column_axis, const Lanes& values) {
    for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
      if (rows[lane] == Unknowns::held || columns[lane] == Unknowns::held) continue;
      const std::size_t i = rows[lane] + row_axis;
      const std::size_t j = columns[lane] + column_axis;
      equations_.matrix(std::max(i, j), std::min(i, j)) += values[lane];
    }
  }

  const Moments& moments_;
  NormalEquations& equations_;
  std::size_t first_;
  bool paired_;
  SpanLanes<S> lanes_;
  BasisPolynomials<S> basis_;
  std::array<Indices, S::order> controls_;
  std::array<Indices, 2 * S::degree> knots_;
};

}  // namespace

void NormalEquations::assemble(const Draft& draft, const Unknowns& unknowns, const Moments& moments,
                               InstructionSet set) {
  matrix.reset(unknowns.first_columns());
  right_side.assign(unknowns.size(), 0);
  vectorised(set, draft.degree, draft.dimension, [&]<class S>(S) {
    for (std::size_t first = 0; first < draft.spans(); first += Lanes::width) {
      SpanAssembler<S> assembler(draft, unknowns, moments, first, *this);
      assembler.add_controls();
      if (unknowns.has_knots()) assembler.add_knots();
    }
  });
}

}  // namespace batten
