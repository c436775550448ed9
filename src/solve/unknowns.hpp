#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "solve/draft.hpp"

namespace batten {

/// Axes that are `apart` share one matrix, and a control point has one unknown for them all.
enum class Axes { together, apart };

/// Numbers the coordinates and knots of a draft that a step may change. Each knot is placed among
/// the control points that it acts with, which keeps the normal equations banded.
class Unknowns {
 public:
  static constexpr std::size_t held = std::numeric_limits<std::size_t>::max();

  /// The copies of a knot share an unknown. Knots that repeat more often make a corner, and are
  /// held.
  void assign(const Draft& draft, bool move_knots, Axes axes = Axes::together);

  [[nodiscard]] std::size_t size() const { return first_columns_.size(); }
  /// The unknowns of a control point.
  [[nodiscard]] std::size_t axes() const { return axes_; }

  /// The unknown of the first coordinate of a control point, with the others after it, or `held`.
  [[nodiscard]] std::size_t of_control(std::size_t control) const { return controls_[control]; }
  [[nodiscard]] std::size_t of_knot(std::size_t knot) const { return knots_[knot]; }

  /// For each unknown, the first that shares a span with it.
  [[nodiscard]] std::span<const std::size_t> first_columns() const { return first_columns_; }

  /// Adds the values of the unknowns to `moves`, for one right side after the other.
  void spread(std::span<const double> solution, Moves& moves) const;

 private:
  void find_first_columns(const Draft& draft);

  std::size_t dimension_ = 0;
  std::size_t axes_ = 0;
  std::vector<std::size_t> controls_;
  std::vector<std::size_t> knots_;
  std::vector<std::size_t> last_controls_;
  std::vector<std::size_t> last_knots_;
  std::vector<std::size_t> first_columns_;
};

}  // namespace batten
