// Each unknown moves the curve on a span by a polynomial: a basis function for a coordinate of a
// control point, and the curve's derivative with respect to it for a knot. The entry for unknowns
// that move it by p and q is the sum of p' W q over the samples, which is the sum over m and n of
// p[m]' stiffness[m + n] q[n]. A penalty adds its own costs for each m and n. Those miss that a
// knot moves the end of its span, which only makes a step less exact: its true value judges the
// step.

#include "solve/normal_equations.hpp"

#include <algorithm>
#include <array>

#include "solve/span_lanes.hpp"

namespace batten {
namespace {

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
  SpanAssembler(const Draft& draft, const Lanes* moments, const Lanes* costs, std::size_t first,
                SpanBlock& block)
      : moments_(moments),
        costs_(costs),
        block_(block),
        lanes_(draft, first),
        basis_(lanes_.basis(shared_)) {}

  void add_controls() {
    for (std::size_t a = 0; a < dimension(); ++a) {
      const Polynomial<S> pulls = pull(a);
      for (std::size_t k = 0; k < S::order; ++k)
        block_.pull(control_slot(k, a)) = inner<S>(basis_[k], pulls);
      for (std::size_t b = 0; b <= a; ++b) {
#pragma GCC unroll 6
        for (std::size_t k = 0; k < S::order; ++k) {
          const Polynomial<S> weighed = weigh(b, a, basis_[k]);
#pragma GCC unroll 6
          for (std::size_t l = 0; l < S::order; ++l) {
            if (l > k && a == b) break;
            block_.entry(control_slot(k, a), control_slot(l, b)) = inner<S>(weighed, basis_[l]);
          }
        }
      }
    }
  }

  /// `moves` says which knots are free in any of the spans.
  void add_knots(const KnotFlags& moves) {
    std::array<CurvePolynomials<S>, 2 * S::degree> movements;
    for (std::size_t a = 0; a < dimension(); ++a) lanes_.differentiate(a, shared_, movements);
    for (std::size_t j = 0; j < movements.size(); ++j) {
      if (!moves[j]) continue;
      const std::size_t slot = slots().of_knot(j);
      CurvePolynomials<S> weighed;
      Lanes pulled = 0;
      for (std::size_t a = 0; a < dimension(); ++a) {
        weighed[a] = weigh(a, 0, movements[j][0]);
        for (std::size_t b = 1; b < dimension(); ++b) {
          const Polynomial<S> term = weigh(a, b, movements[j][b]);
          for (std::size_t m = 0; m < S::order; ++m) weighed[a][m] += term[m];
        }
        pulled += inner<S>(movements[j][a], pull(a));
#pragma GCC unroll 6
        for (std::size_t k = 0; k < S::order; ++k)
          block_.entry(slot, control_slot(k, a)) = inner<S>(weighed[a], basis_[k]);
      }
      block_.pull(slot) = pulled;
      for (std::size_t i = 0; i <= j; ++i) {
        if (!moves[i]) continue;
        Lanes entry = inner<S>(weighed[0], movements[i][0]);
        for (std::size_t a = 1; a < dimension(); ++a)
          entry += inner<S>(weighed[a], movements[i][a]);
        block_.entry(slot, slots().of_knot(i)) = entry;
      }
    }
  }

 private:
  [[nodiscard]] std::size_t dimension() const { return S::dimension(lanes_.dimension); }
  [[nodiscard]] SpanSlots slots() const { return {S::degree, dimension()}; }
  [[nodiscard]] std::size_t control_slot(std::size_t k, std::size_t axis) const {
    return slots().of_control(k) + axis;
  }

  /// The penalty's row for a coefficient, or with `a` the dimension its pulls, from axis `b` on.
  [[nodiscard]] const Lanes* costs(std::size_t a, std::size_t power, std::size_t b) const {
    return costs_ + CoefficientCosts::index(S::degree, a, power) * S::degree * dimension() +
           CoefficientCosts::index(S::degree, b, 1);
  }

  [[nodiscard]] Polynomial<S> pull(std::size_t a) const {
    Polynomial<S> sums;
    for (std::size_t m = 0; m < S::order; ++m)
      sums[m] = moments_[Moments::pull_column(S::degree, a) + m];
    if (costs_ == nullptr) return sums;
    for (std::size_t m = 1; m < S::order; ++m) sums[m] += costs(dimension(), 1, a)[m - 1];
    return sums;
  }

  /// What a movement of p along axis `b` costs together with each power of u along `a`.
  [[nodiscard]] Polynomial<S> weigh(std::size_t a, std::size_t b, const Polynomial<S>& p) const {
    const Lanes* stiffness = moments_ + Moments::stiffness_column(S::degree, dimension(), a, b);
    Polynomial<S> sums;
#pragma GCC unroll 6
    for (std::size_t m = 0; m < S::order; ++m) {
      sums[m] = stiffness[m] * p[0];
      for (std::size_t n = 1; n < S::order; ++n) sums[m] += stiffness[m + n] * p[n];
    }
    if (costs_ == nullptr) return sums;
#pragma GCC unroll 5
    for (std::size_t m = 1; m < S::order; ++m) {
      for (std::size_t n = 1; n < S::order; ++n) sums[m] += costs(a, m, b)[n - 1] * p[n];
    }
    return sums;
  }

  const Lanes* moments_;
  const Lanes* costs_;
  SpanBlock& block_;
  SpanLanes<S> lanes_;
  Nodes<S, Polynomial<S>> shared_;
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
                               InstructionSet set, const CoefficientCosts* costs) {
  matrix.reset(unknowns.first_columns());
  right_side.assign(unknowns.size(), 0);
  block.reset({draft.degree, draft.dimension});
  vectorised(set, draft.degree, draft.dimension, [&]<class S>(S) {
    for (std::size_t first = 0; first < draft.spans(); first += Lanes::width) {
      SpanAssembler<S> assembler(draft, moments.of(first),
                                 costs != nullptr ? costs->of(first) : nullptr, first, block);
      assembler.add_controls();
      if (unknowns.has_knots()) assembler.add_knots(moving_knots(draft, unknowns, first));
      block.add_to(unknowns, draft.breaks(), first, matrix, right_side);
    }
  });
}

}  // namespace batten
