#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <batten/points.hpp>

namespace batten {

/// Solves banded equations that need no pivoting, as those of spline interpolation do not (de Boor
/// and Pinkus 1977). Each row is eliminated as it arrives, so only the upper band is stored.
class BandSolver {
 public:
  /// No entry lies more than `width` from the diagonal. The right sides have `dimension` numbers.
  BandSolver(std::size_t size, std::size_t width, std::size_t dimension);

  /// Sets an entry of the next row.
  void add(std::size_t column, double value) { row_[column + width_ - rows_] += value; }

  /// Ends that row.
  void finish_row(std::span<const double> right_side);

  /// Once all rows are in. A singular system gives numbers that are not finite.
  Points solve() &&;

 private:
  std::size_t width_;
  std::size_t dimension_;
  std::size_t rows_ = 0;
  /// The row that is being built, with its diagonal in the middle.
  std::vector<double> row_;
  /// Each finished row over its diagonal entry: what lies right of that, and its right side.
  std::vector<double> upper_;
  std::vector<double> values_;
};

}  // namespace batten
