#pragma once

#include <cstddef>
#include <vector>

#include <batten/points.hpp>

#include "spline/basis.hpp"

namespace batten {

/// What holds an end of a draft in place.
enum class End {
  loose,    ///< Clamped, and free to move: the end of a function.
  pinned,   ///< Clamped, with a fixed control point: the end of a curve, or a corner.
  joined,   ///< Cut from a longer spline. All that the rest of that spline depends on is fixed.
  wrapped,  ///< The seam of a periodic spline: the last control points repeat the first.
};

/// The indices from `first` up to, but not including, `last`.
struct Range {
  std::size_t first = 0;
  std::size_t last = 0;

  [[nodiscard]] std::size_t size() const { return last > first ? last - first : 0; }
  [[nodiscard]] bool contains(std::size_t index) const { return index >= first && index < last; }
};

/// A spline, or a part of one, while it is being worked on.
struct Draft {
  std::size_t degree = 0;
  std::size_t dimension = 0;
  std::vector<double> knot_values;
  /// Row by row.
  std::vector<double> control_values;
  End head = End::loose;
  End tail = End::loose;
  /// How often each inner knot stands. Where it is 2, the spans are Bézier curves that only share
  /// their tangents, and the knots move and go in pairs.
  std::size_t knot_copies = 1;

  [[nodiscard]] Knots knots() const { return {knot_values, degree}; }
  [[nodiscard]] std::size_t spans() const { return knots().spans(); }
  [[nodiscard]] bool periodic() const { return head == End::wrapped; }

  [[nodiscard]] Vec control(std::size_t index) const {
    return Vec(std::span(control_values).subspan(index * dimension, dimension));
  }
  void set_control(std::size_t index, const Vec& point) {
    for (std::size_t a = 0; a < dimension; ++a) control_values[index * dimension + a] = point[a];
  }

  /// The start, the inner knots and the end.
  [[nodiscard]] std::span<const double> breaks() const {
    return std::span(knot_values).subspan(degree, spans() + 1);
  }

  [[nodiscard]] std::vector<double> copy_breaks() const {
    return {breaks().begin(), breaks().end()};
  }

  /// Whether an inner knot equals a neighbour. Such a knot makes a corner, and stays where it is.
  [[nodiscard]] bool repeats(std::size_t knot) const {
    return knot_values[knot - 1] == knot_values[knot] || knot_values[knot] == knot_values[knot + 1];
  }

  /// Whether `knot` and its copies after it may move or go.
  [[nodiscard]] bool is_movable(std::size_t knot) const {
    const std::size_t last = knot + knot_copies - 1;
    return free_knots().contains(knot) && free_knots().contains(last) &&
           knot_values[knot - 1] < knot_values[knot] && knot_values[knot] == knot_values[last] &&
           knot_values[last] < knot_values[last + 1];
  }

  /// The control points that may move. Those that repeat others across a seam are left out.
  [[nodiscard]] Range free_controls() const {
    return {periodic() ? 0 : held_controls(head), knots().controls() - held_controls(tail)};
  }

  /// The knots that may move or go without any effect beyond the ends.
  [[nodiscard]] Range free_knots() const {
    return {held_knots(head), knot_values.size() - held_knots(tail)};
  }

 private:
  static bool clamped(End end) { return end == End::loose || end == End::pinned; }
  [[nodiscard]] std::size_t held_controls(End end) const {
    if (end == End::loose) return 0;
    return end == End::pinned ? 1 : degree;
  }
  [[nodiscard]] std::size_t held_knots(End end) const {
    return clamped(end) ? degree + 1 : 2 * degree;
  }
};

/// How far a step moves each value of a draft. There are none for the knots if they are held.
struct Moves {
  std::vector<double> controls;
  std::vector<double> knots;
};

}  // namespace batten
