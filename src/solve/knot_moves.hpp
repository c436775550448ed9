#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solve/draft.hpp"
#include "support/columns.hpp"

namespace batten {

/// What moving each free knot does to a draft, to first order.
///
/// A knot shapes `degree` control points. They could follow it so that the curve on its left stays
/// as it is, or so that the curve on its right does, but not both. The earlier ones keep the left
/// and the later ones the right. The curve then changes on only `degree` spans, rather than twice
/// as many, and on each by a sum of its basis functions.
class KnotMoves {
 public:
  /// `stiffness` is the cost of changing the width of a span by all of itself.
  void assign(const Draft& draft, double stiffness);

  /// How many of the control points that a knot shapes keep the curve on its left.
  static constexpr std::size_t left_keepers(std::size_t degree) { return degree - degree / 2; }

  /// For each knot in a row: how much faster its control point `k` moves than would keep the curve
  /// on the other side. It is 0 for a knot that is held.
  [[nodiscard]] const double* excess(std::size_t k, std::size_t axis) const {
    return excesses_[k * dimension_ + axis];
  }

  /// For each span in a row: the cost of a change in its width, over the square of that.
  [[nodiscard]] const double* springs() const { return springs_[0]; }

  /// Adds to the moves of the control points what follows from those of the knots.
  void add_following(std::span<const double> knot_moves, std::span<double> control_moves) const;

 private:
  void find_rates(const Draft& draft, std::size_t knot);
  void find_spring(const Draft& draft, std::size_t span, double stiffness);

  std::size_t degree_ = 0;
  std::size_t dimension_ = 0;
  /// The knots that move, each copy counted.
  std::vector<std::size_t> knots_;
  /// For each of those in turn, how fast the coordinates of its control points follow it.
  std::vector<double> rates_;
  Columns excesses_;
  Columns springs_;
};

}  // namespace batten
