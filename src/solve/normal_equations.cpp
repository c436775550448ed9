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

/// One for each knot that shapes a span.
using KnotFlags = std::array<bool, std::size_t{2} * max_degree>;

template <class S>
Lanes inner(const Polynomial<S>& p, const Polynomial<S>& q) {
  Lanes sum = p[0] * q[0];
  for (std::size_t m = 1; m < S::order; ++m) sum += p[m] * q[m];
  return sum;
}

/// Works out the block of four neighbouring spans.
template <class S>
class SpanAssembler {
 public:
  SpanAssembler(const Draft& draft, const Moments& moments, std::size_t first, SpanBlock& block)
      : moments_(moments),
        block_(block),
        first_(first),
        lanes_(draft, first),
        basis_(lanes_.basis()) {}

  void add_controls() {
    for (std::size_t a = 0; a < dimension(); ++a) {
      for (std::size_t k = 0; k < S::order; ++k) {
        block_.pull(control_slot(k, a)) = inner<S>(basis_[k], pull(a));
        for (std::size_t b = 0; b <= a; ++b) {
          const Polynomial<S> weighed = weigh(a, b, basis_[k]);
          // The stiffness is symmetric in the two axes, and so is the entry.
          for (std::size_t l = 0; l <= k; ++l) {
            const Lanes entry = inner<S>(weighed, basis_[l]);
            block_.entry(control_slot(k, a), control_slot(l, b)) = entry;
            block_.entry(control_slot(k, b), control_slot(l, a)) = entry;
          }
        }
      }
    }
  }

  /// `moves` says which knots are free in any of the spans.
  void add_knots(const KnotFlags& moves) {
    CurvePolynomials<S> curve;
    lanes_.shape(basis_, curve);
    std::array<CurvePolynomials<S>, 2 * S::degree> movements;
    for (std::size_t j = 0; j < movements.size(); ++j) {
      if (!moves[j]) continue;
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
        for (std::size_t k = 0; k < S::order; ++k)
          block_.entry(knot_slot(j), control_slot(k, a)) = inner<S>(weighed[a], basis_[k]);
      }
      block_.pull(knot_slot(j)) = pulled;
      for (std::size_t i = 0; i <= j; ++i) {
        if (!moves[i]) continue;
        Lanes entry = 0;
        for (std::size_t a = 0; a < dimension(); ++a)
          entry += inner<S>(weighed[a], movements[i][a]);
        block_.entry(knot_slot(j), knot_slot(i)) = entry;
      }
    }
  }

 private:
  [[nodiscard]] std::size_t control_slot(std::size_t k, std::size_t axis) const {
    return SpanSlots{S::degree, dimension()}.of_control(k) + axis;
  }
  [[nodiscard]] std::size_t knot_slot(std::size_t j) const {
    return SpanSlots{S::degree, dimension()}.of_knot(j);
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

  const Moments& moments_;
  SpanBlock& block_;
  std::size_t first_;
  SpanLanes<S> lanes_;
  BasisPolynomials<S> basis_;
};

KnotFlags moving_knots(const Draft& draft, const Unknowns& unknowns, std::size_t first) {
  KnotFlags moves{};
  for (std::size_t span = first; span < std::min(first + Lanes::width, draft.spans()); ++span) {
    for (std::size_t j = 0; j < 2 * draft.degree; ++j)
      moves[j] |= unknowns.of_knot(span + 1 + j) != Unknowns::held;
  }
  return moves;
}

}  // namespace

void NormalEquations::assemble(const Draft& draft, const Unknowns& unknowns, const Moments& moments,
                               InstructionSet set) {
  matrix.reset(unknowns.first_columns());
  right_side.assign(unknowns.size(), 0);
  block.reset({draft.degree, draft.dimension});
  vectorised(set, draft.degree, draft.dimension, [&]<class S>(S) {
    for (std::size_t first = 0; first < draft.spans(); first += Lanes::width) {
      SpanAssembler<S> assembler(draft, moments, first, block);
      assembler.add_controls();
      if (unknowns.has_knots()) assembler.add_knots(moving_knots(draft, unknowns, first));
      block.add_to(unknowns, draft.breaks(), first, matrix, right_side);
    }
  });
}

}  // namespace batten
