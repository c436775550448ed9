#include "solve/frontal.hpp"

#include <array>
#include <cassert>

#include "support/room.hpp"

namespace batten {
namespace {

/// The rows of a front: the unknowns of one span, and then the right sides. With `Axes` of 1, the
/// axes share a matrix and each is a right side.
template <std::size_t Dimension, std::size_t Axes, bool Knots>
struct FrontShape {
  static constexpr SpanSlots slots{3, Dimension};
  static constexpr std::size_t axes = Axes;
  static constexpr bool knots = Knots;
  /// The unknowns that leave with each span: a control point, and the knot after it.
  static constexpr std::size_t stride = Axes + (Knots ? 1 : 0);
  static constexpr std::size_t unknowns = slots.degree * stride + Axes;
  static constexpr std::size_t sides = Dimension / Axes;
  static constexpr std::size_t rows = unknowns + sides;

  /// Where an entry is in a block.
  static constexpr std::size_t in_block(std::size_t row, std::size_t column) {
    const auto slot = [](std::size_t i) { return slots.of_control(i / stride, i % stride); };
    return row < unknowns ? SpanSlots::entry(slot(row), slot(column))
                          : slots.pull(slot(column) + row - unknowns);
  }
};

template <class F>
class Front {
 public:
  /// The columns of L in L D L' for the unknowns that leave, row by row.
  static constexpr std::size_t factor_count = F::rows * F::stride;

  explicit Front(double ridge) : diagonal_share_(1 + ridge) {}

  /// Adds a span, whose values lie a vector apart from `lane` on, and eliminates the first
  /// unknowns. A knot that is held is dropped instead, which leaves it at 0.
  bool eliminate(const double* lane, bool knot_free, double* __restrict factors) {
    std::array<std::array<double, F::stride>, F::rows> unscaled;
    const auto reduced = [&](std::size_t row, std::size_t column, std::size_t pivots) {
      double value = summed(lane, row, column);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < pivots; ++k)
        value -= unscaled[row][k] * factors[column * F::stride + k];
      return value;
    };
    bool definite = true;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < F::stride; ++k) {
      const double pivot = reduced(k, k, k);
      // What nothing determines stays put too.
      const bool moves = (k < F::axes || knot_free) && pivot != 0;
      definite &= !moves || pivot > 0;
      const double reciprocal = moves ? 1 / pivot : 0;
#pragma GCC unroll 16
      for (std::size_t row = k + 1; row < F::rows; ++row) {
        unscaled[row][k] = reduced(row, k, k);
        factors[row * F::stride + k] = unscaled[row][k] * reciprocal;
      }
    }
    shift([&](std::size_t row, std::size_t column) { return reduced(row, column, F::stride); });
    return definite;
  }

  /// The same where the control point is held too.
  void pass(const double* lane) {
    shift([&](std::size_t row, std::size_t column) { return summed(lane, row, column); });
  }

 private:
  static constexpr std::size_t kept = F::unknowns - F::stride;

  [[nodiscard]] double summed(const double* lane, std::size_t row, std::size_t column) const {
    double value = lane[F::in_block(row, column) * Lanes::width];
    if (row == column) value *= diagonal_share_;
    const bool carried = column < kept && (row < kept || row >= F::unknowns);
    return carried ? value + values_[row][column] : value;
  }

  template <class Value>
  void shift(const Value& value) {
#pragma GCC unroll 16
    for (std::size_t row = F::stride; row < F::rows; ++row) {
      const std::size_t columns = row < F::unknowns ? row + 1 : F::unknowns;
#pragma GCC unroll 16
      for (std::size_t column = F::stride; column < columns; ++column)
        values_[row < F::unknowns ? row - F::stride : row][column - F::stride] = value(row, column);
    }
  }

  double diagonal_share_;
  std::array<std::array<double, kept>, F::rows> values_{};
};

/// Goes back through the `factors` of the control points in `free`.
template <class F>
void substitute(const double* factors, Range free, Moves& moves) {
  for (std::size_t side = 0; side < F::sides; ++side) {
    std::array<double, F::unknowns> x{};
    for (std::size_t i = free.last; i-- > free.first;) {
      const double* columns = factors + (i - free.first) * Front<F>::factor_count;
#pragma GCC unroll 16
      for (std::size_t row = F::unknowns - 1; row >= F::stride; --row) x[row] = x[row - F::stride];
#pragma GCC unroll 4
      for (std::size_t left = F::stride; left > 0; --left) {
        const std::size_t k = left - 1;
        x[k] = columns[(F::unknowns + side) * F::stride + k];
        // The latest value comes last, as it is the one to wait for.
#pragma GCC unroll 16
        for (std::size_t row = F::unknowns - 1; row > k; --row)
          x[k] -= columns[row * F::stride + k] * x[row];
        (k < F::axes ? moves.controls[i * F::slots.dimension + side + k]
                     : moves.knots[F::slots.knot_after(i)]) = x[k];
      }
    }
  }
}

}  // namespace

template <class F>
bool FrontalSolver::solve_as(const StepTerms& terms, double ridge, Moves& moves) {
  static constexpr std::array<double, F::slots.values() * Lanes::width> no_span{};
  const Draft& draft = terms.draft;
  const Knots knots = draft.knots();
  // A knot is free only if the control point before it is.
  const Range free = draft.free_controls();
  grow_to(factors_, free.size() * Front<F>::factor_count);
  bool definite = true;
  vectorised(terms.instruction_set, [&] {
    Front<F> front(ridge);
    for (std::size_t i = 0; i < free.last; ++i) {
      const bool is_span = i < knots.spans();
      if (is_span && i % Lanes::width == 0) assemble_block(terms, i, block_);
      const double* lane = is_span && knots.width(i) > 0
                               ? reinterpret_cast<const double*>(block_.data()) + i % Lanes::width
                               : no_span.data();
      if (i < free.first) {
        front.pass(lane);
        continue;
      }
      definite &= front.eliminate(lane, F::knots && draft.is_movable(F::slots.knot_after(i)),
                                  &factors_[(i - free.first) * Front<F>::factor_count]);
    }
    substitute<F>(factors_.data(), free, moves);
  });
  return definite;
}

bool FrontalSolver::solve(const StepTerms& terms, double ridge, Moves& moves) {
  assert(suits(terms.draft));
  const auto in_dimension = [&]<std::size_t D>(Constant<D>) {
    if (terms.knots != nullptr) return solve_as<FrontShape<D, D, true>>(terms, ridge, moves);
    if (terms.parts_axes()) return solve_as<FrontShape<D, 1, false>>(terms, ridge, moves);
    return solve_as<FrontShape<D, D, false>>(terms, ridge, moves);
  };
  const std::size_t dimension = terms.draft.dimension;
  if (dimension == 1) return in_dimension(Constant<1>());
  if (dimension == 2) return in_dimension(Constant<2>());
  return in_dimension(Constant<3>());
}

}  // namespace batten
