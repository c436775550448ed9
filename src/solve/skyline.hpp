#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace batten {

/// A symmetric positive definite matrix that stores each row from its first nonzero entry to the
/// diagonal. Factoring fills nothing outside that outline, so a banded matrix is solved in linear
/// time, and so is a cyclic one, whose last few rows alone are long.
class Skyline {
 public:
  /// Makes a zero matrix whose row i starts at column `first_columns[i]`, which is at most i.
  void reset(std::span<const std::size_t> first_columns);

  /// A zero matrix with `width` diagonals below the main one, which may wrap around the corner.
  static Skyline banded(std::size_t size, std::size_t width, bool cyclic = false);

  [[nodiscard]] std::size_t size() const { return first_.size(); }

  /// An entry within the outline, so `column <= row`.
  double& operator()(std::size_t row, std::size_t column) { return values_[base_[row] + column]; }
  double operator()(std::size_t row, std::size_t column) const {
    return values_[base_[row] + column];
  }

  /// Adds `value` to entry (i, j) of the whole matrix, unless it lies above the diagonal. A loop
  /// over all pairs may call it.
  void add_lower(std::size_t i, std::size_t j, double value) {
    if (j <= i) (*this)(i, j) += value;
  }

  /// Adds a multiple of a matrix that has the same outline.
  void add(double factor, const Skyline& other);

  /// Scales the diagonal by 1 + `share`, and puts 1 where it is 0. Unknowns that nothing determines
  /// then come out as 0.
  void add_ridge(double share);

  [[nodiscard]] double trace() const;
  [[nodiscard]] std::vector<double> times(std::span<const double> x) const;

  /// Replaces the matrix with its factors L D L'. Returns false if it is not positive definite.
  [[nodiscard]] bool factor();

  /// After `factor`, replaces a right-hand side with its solution.
  void solve(std::span<double> values) const;

  /// After `factor`, the entries of the inverse that lie within the outline. They need no others
  /// (Takahashi, Fagan and Chin 1973).
  [[nodiscard]] Skyline inverse() const;

  /// After `factor`, the trace of the inverse times `other`, which has the same outline.
  [[nodiscard]] double inverse_trace(const Skyline& other) const;

 private:
  template <class Eliminate>
  bool factor_with(const Eliminate& eliminate);

  std::vector<std::size_t> first_;
  /// Where column 0 of each row would be in `values_`.
  std::vector<std::size_t> base_;
  std::vector<double> values_;
};

}  // namespace batten
