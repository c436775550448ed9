#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "solve/draft.hpp"

namespace batten {

/// Numbers the coordinates and knots of a draft that a step may change. Each knot is placed among
/// the control points that it acts with, which keeps the normal equations banded.
class Unknowns {
 public:
  static constexpr std::size_t held = std::numeric_limits<std::size_t>::max();

  /// The copies of a knot share an unknown. Knots that repeat more often make a corner, and are
  /// held.
  void assign(const Draft& draft, bool move_knots);

  [[nodiscard]] std::size_t size() const { return first_columns_.size(); }
  [[nodiscard]] bool has_knots() const { return has_knots_; }

  /// The unknown of the first coordinate of a control point, with the others after it, or `held`.
  [[nodiscard]] std::size_t of_control(std::size_t control) const { return controls_[control]; }
  [[nodiscard]] std::size_t of_knot(std::size_t knot) const { return knots_[knot]; }

  /// For each unknown, the first that shares a span with it.
  [[nodiscard]] std::span<const std::size_t> first_columns() const { return first_columns_; }

  /// Adds a share of `step`, which has a value for each unknown, to the control points.
  void move_controls(std::span<const double> step, double share, Draft& draft) const;

 private:
  void find_first_columns(const Draft& draft);

  bool has_knots_ = false;
  std::vector<std::size_t> controls_;
  std::vector<std::size_t> knots_;
  std::vector<std::size_t> last_controls_;
  std::vector<std::size_t> last_knots_;
  std::vector<std::size_t> first_columns_;
};

}  // namespace batten
