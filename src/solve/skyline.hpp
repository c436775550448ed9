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

  [[nodiscard]] std::size_t size() const { return first_.size(); }

  /// An entry within the outline, so `column <= row`.
  double& operator()(std::size_t row, std::size_t column) { return values_[base_[row] + column]; }

  /// Replaces the matrix with its factors L D L'. Returns false if it is not positive definite.
  [[nodiscard]] bool factor();

  /// After `factor`, replaces a right-hand side with its solution.
  void solve(std::span<double> values) const;

 private:
  std::vector<std::size_t> first_;
  /// Where column 0 of each row would be in `values_`.
  std::vector<std::size_t> base_;
  std::vector<double> values_;
};

}  // namespace batten
