// A coordinate of a control point moves the curve on a span by a polynomial, its basis function.
// The entry for two that move it by p and q is the sum of p' W q over the samples, which is the sum
// over m and n of p[m]' stiffness[m + n] q[n]. A knot moves the curve as some control points do
// together, so its entries are sums of theirs.
//
// A penalty adds its own costs for each m and n. Those miss that a knot moves the end of its span,
// which only makes a step less exact: its true value judges the step.

#include "solve/span_block.hpp"

#include <array>
#include <utility>

#include "solve/span_lanes.hpp"

namespace batten {
namespace {

template <class S>
Lanes inner(const Polynomial<S>& p, const Polynomial<S>& q) {
  Lanes sum = p[0] * q[0];
  for (std::size_t m = 1; m < S::order; ++m) sum += p[m] * q[m];
  return sum;
}

template <class S>
class SpanAssembler {
 public:
  SpanAssembler(const StepTerms& terms, std::size_t first, Lanes* block)
      : dimension_(terms.draft.dimension),
        first_(first),
        isotropic_(terms.moments.isotropic()),
        moments_(terms.moments.of(first)),
        costs_(terms.costs != nullptr ? terms.costs->of(first) : nullptr),
        block_(block),
        basis_(SpanLanes<S>(terms.draft, first).basis()) {}

  void add_controls() {
    const std::size_t axes = dimension();
#pragma GCC unroll 3
    for (std::size_t a = 0; a < axes; ++a) {
      const Polynomial<S> pulls = pull_along(a);
      for (std::size_t k = 0; k < S::order; ++k)
        pull(slots().of_control(k, a)) = inner<S>(basis_[k], pulls);
#pragma GCC unroll 3
      for (std::size_t b = 0; b <= a; ++b) {
        if (isotropic_ && a > 0) {
          repeat_first_axis(a, b);
        } else {
          add_axes(a, b);
        }
      }
    }
    if (costs_ != nullptr) add_costs();
  }

  void add_knots(const KnotMoves& moves) {
    [&]<std::size_t... K>(std::index_sequence<K...>) {
      (add_knot<K>(moves), ...);
    }(std::make_index_sequence<SpanSlots{S::degree, 1}.knots()>());
    const Lanes spring = Lanes::load(moves.springs() + first_);
    const std::size_t left = slots().of_knot(KnotMoves::left_keepers(S::degree) - 1);
    const std::size_t right = left + slots().stride();
    entry(left, left) += spring;
    entry(right, right) += spring;
    entry(right, left) -= spring;
  }

 private:
  /// A knot moves the span by the control points before its slot if it lies to the left, and
  /// otherwise by those after it.
  template <std::size_t K>
  void add_knot(const KnotMoves& moves) {
    constexpr std::size_t keepers = KnotMoves::left_keepers(S::degree);
    constexpr std::size_t from = K < keepers ? 0 : K + 1;
    constexpr std::size_t to = K < keepers ? K + 1 : S::order;
    const std::size_t axes = dimension();
    std::array<std::array<Lanes, S::capacity>, S::order> excess;
    for (std::size_t k = from; k < to; ++k) {
      for (std::size_t a = 0; a < axes; ++a) {
        excess[k][a] =
            Lanes::load(moves.excess(k + keepers - K - 1, a) + slots().knot_after(first_ + K));
      }
    }
    // The pulls count as one more column.
    const auto mix = [&](std::size_t column) {
      Lanes sum = 0;
#pragma GCC unroll 3
      for (std::size_t k = from; k < to; ++k) {
#pragma GCC unroll 3
        for (std::size_t a = 0; a < axes; ++a) {
          const Lanes term = excess[k][a] * entry(slots().of_control(k, a), column);
          sum = k == from && a == 0 ? term : sum + term;
        }
      }
      entry(slots().of_knot(K), column) = sum;
    };
#pragma GCC unroll 6
    for (std::size_t k = 0; k < S::order; ++k) {
#pragma GCC unroll 3
      for (std::size_t a = 0; a < axes; ++a) mix(slots().of_control(k, a));
    }
#pragma GCC unroll 5
    for (std::size_t k = 0; k <= K; ++k) mix(slots().of_knot(k));
    mix(slots().size());
  }

  [[nodiscard]] std::size_t dimension() const { return S::dimension(dimension_); }
  [[nodiscard]] SpanSlots slots() const { return {S::degree, dimension()}; }
  Lanes& entry(std::size_t one, std::size_t other) { return block_[SpanSlots::entry(one, other)]; }
  Lanes& pull(std::size_t slot) { return block_[slots().pull(slot)]; }
  Lanes& entry(std::size_t k, std::size_t a, std::size_t l, std::size_t b) {
    return entry(slots().of_control(k, a), slots().of_control(l, b));
  }

  /// The penalty's row for a coefficient, or with `a` the dimension its pulls, from axis `b` on.
  [[nodiscard]] const Lanes* costs(std::size_t a, std::size_t power, std::size_t b) const {
    return costs_ + CoefficientCosts::index(S::degree, a, power) * S::degree * dimension() +
           CoefficientCosts::index(S::degree, b, 1);
  }

  [[nodiscard]] Polynomial<S> pull_along(std::size_t a) const {
    Polynomial<S> sums;
    for (std::size_t m = 0; m < S::order; ++m)
      sums[m] = moments_[Moments::pull_column(S::degree, a) + m];
    if (costs_ == nullptr) return sums;
    for (std::size_t m = 1; m < S::order; ++m) sums[m] += costs(dimension(), 1, a)[m - 1];
    return sums;
  }

  /// W is symmetric, so the two control points may change places.
  void add_axes(std::size_t a, std::size_t b) {
    const Lanes* stiffness = moments_ + Moments::stiffness_column(S::degree, dimension(), a, b);
#pragma GCC unroll 6
    for (std::size_t k = 0; k < S::order; ++k) {
      Polynomial<S> weighed;
#pragma GCC unroll 6
      for (std::size_t m = 0; m < S::order; ++m) {
        weighed[m] = stiffness[m] * basis_[k][0];
        for (std::size_t n = 1; n < S::order; ++n) weighed[m] += stiffness[m + n] * basis_[k][n];
      }
#pragma GCC unroll 6
      for (std::size_t l = 0; l <= k; ++l)
        entry(l, a, k, b) = entry(k, a, l, b) = inner<S>(weighed, basis_[l]);
    }
  }

  void repeat_first_axis(std::size_t a, std::size_t b) {
#pragma GCC unroll 6
    for (std::size_t k = 0; k < S::order; ++k) {
#pragma GCC unroll 6
      for (std::size_t l = 0; l <= k; ++l)
        entry(l, a, k, b) = entry(k, a, l, b) = a == b ? entry(k, 0, l, 0) : 0;
    }
  }

  void add_costs() {
    const std::size_t axes = dimension();
#pragma GCC unroll 3
    for (std::size_t a = 0; a < axes; ++a) {
#pragma GCC unroll 3
      for (std::size_t b = 0; b <= a; ++b) {
#pragma GCC unroll 6
        for (std::size_t k = 0; k < S::order; ++k) {
          Polynomial<S> weighed;
#pragma GCC unroll 5
          for (std::size_t m = 1; m < S::order; ++m) {
            weighed[m] = costs(b, m, a)[0] * basis_[k][1];
            for (std::size_t n = 2; n < S::order; ++n)
              weighed[m] += costs(b, m, a)[n - 1] * basis_[k][n];
          }
#pragma GCC unroll 6
          for (std::size_t l = 0; l < S::order; ++l) {
            if (l > k && a == b) break;
            Lanes sum = entry(k, a, l, b);
            for (std::size_t m = 1; m < S::order; ++m) sum += weighed[m] * basis_[l][m];
            entry(k, a, l, b) = sum;
          }
        }
      }
    }
  }

  std::size_t dimension_;
  std::size_t first_;
  bool isotropic_;
  const Lanes* moments_;
  const Lanes* costs_;
  Lanes* block_;
  BasisPolynomials<S> basis_;
};

}  // namespace

// It is not compiled again into each solver.
[[gnu::noinline]] void assemble_block(const StepTerms& terms, std::size_t first,
                                      std::vector<Lanes>& block) {
  const Draft& draft = terms.draft;
  block.resize(SpanSlots{draft.degree, draft.dimension}.values());
  vectorised(terms.instruction_set, draft.degree, draft.dimension, [&]<class S>(S) {
    SpanAssembler<S> assembler(terms, first, block.data());
    assembler.add_controls();
    if (terms.knots != nullptr) assembler.add_knots(*terms.knots);
  });
}

}  // namespace batten
