#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <batten/fit.hpp>

#include "support/vec.hpp"

namespace batten {

/// The promise for one result, worked out from its wording and the user's own rows. It owes nothing
/// to the corridor that the search worked in, so a fault in that cannot hide here.
///
/// The rows that count stand in the order of their parameters, each at an index. Gap i runs from
/// index i to the next, and the last gap of a loop back to index 0.
class Promise {
 public:
  /// Keeps a reference to `points`. Without a tolerance in the report, every tolerance is 0.
  Promise(const Points& points, const FitOptions& options, const FitResult& result);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] std::size_t gaps() const { return closed_ ? size() : size() - 1; }
  [[nodiscard]] std::size_t after(std::size_t index) const {
    return index + 1 < size() ? index + 1 : 0;
  }

  /// The user's row, counted from 0.
  [[nodiscard]] std::size_t row(std::size_t index) const { return rows_[index]; }
  /// The point of a curve, or the y of a function.
  [[nodiscard]] std::span<const double> target(std::size_t index) const {
    return points_[rows_[index]].last(function_ ? 1 : points_.dimension());
  }
  /// A loop has one more, for its return to index 0.
  [[nodiscard]] double parameter(std::size_t index) const { return parameters_[index]; }
  [[nodiscard]] double tolerance(std::size_t index) const {
    return tolerances_.empty() ? tolerance_ : tolerances_[index];
  }

  /// Whether the rows at the ends of a gap share their parameter.
  [[nodiscard]] bool is_empty(std::size_t gap) const {
    return parameters_[gap + 1] - parameters_[gap] <= blur_;
  }

  /// Over a gap that is not empty, the spline must stay within `radius_of` of `spine_of`: the
  /// segment between two points, or the range of the y at two x.
  [[nodiscard]] Segment spine_of(std::size_t gap) const;
  [[nodiscard]] double radius_of(std::size_t gap) const;

 private:
  /// Moves `index` one row on in `direction`, which is 1 or -1, and returns the gap that it
  /// crossed. At an open end it stays, and returns nothing.
  [[nodiscard]] std::optional<std::size_t> step(std::size_t& index, int direction) const;

  /// Calls `visit(index)` for the rows that share a parameter with an end of `gap`.
  template <class Visit>
  void for_each_end_row(std::size_t gap, const Visit& visit) const;

  /// The nearest gap in `direction` along which the data moves on.
  [[nodiscard]] std::optional<std::size_t> next_move(std::size_t gap, int direction) const;

  /// Whether the report lists a row between two gaps as a round end.
  [[nodiscard]] bool is_rounded(std::size_t arriving, std::size_t leaving) const;

  [[nodiscard]] double function_bulge(std::size_t gap) const;
  template <std::size_t D>
  [[nodiscard]] double curve_bulge(std::size_t gap) const;

  const Points& points_;
  bool function_;
  bool closed_;
  bool polyline_;
  double tolerance_ = 0;
  double blur_ = 0;
  std::vector<std::size_t> rows_;
  std::vector<std::size_t> rounded_;
  std::vector<double> parameters_;
  std::vector<double> tolerances_;
};

}  // namespace batten
