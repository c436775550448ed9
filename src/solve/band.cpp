#include "solve/band.hpp"

#include <algorithm>
#include <utility>

namespace batten {

BandSolver::BandSolver(std::size_t size, std::size_t width, std::size_t dimension)
    : width_(width),
      dimension_(dimension),
      row_(2 * width + 1),
      upper_(size * width),
      values_(size * dimension) {}

void BandSolver::finish_row(std::span<const double> right_side) {
  double* value = &values_[rows_ * dimension_];
  for (std::size_t a = 0; a < dimension_; ++a) value[a] = right_side[a];
  for (std::size_t k = 0; k < width_; ++k) {
    const double factor = std::exchange(row_[k], 0);
    if (factor == 0) continue;
    const std::size_t earlier = rows_ + k - width_;
    for (std::size_t j = 0; j < width_; ++j)
      row_[k + 1 + j] -= factor * upper_[earlier * width_ + j];
    for (std::size_t a = 0; a < dimension_; ++a)
      value[a] -= factor * values_[earlier * dimension_ + a];
  }
  const double reciprocal = 1 / std::exchange(row_[width_], 0);
  for (std::size_t j = 0; j < width_; ++j)
    upper_[rows_ * width_ + j] = reciprocal * std::exchange(row_[width_ + 1 + j], 0);
  for (std::size_t a = 0; a < dimension_; ++a) value[a] *= reciprocal;
  ++rows_;
}

Points BandSolver::solve() && {
  for (std::size_t i = rows_; i-- > 0;) {
    for (std::size_t a = 0; a < dimension_; ++a) {
      double value = values_[i * dimension_ + a];
      // The row just solved comes last, so that the others need not wait for it.
      for (std::size_t j = std::min(width_, rows_ - 1 - i); j-- > 0;)
        value -= upper_[i * width_ + j] * values_[(i + 1 + j) * dimension_ + a];
      values_[i * dimension_ + a] = value;
    }
  }
  return Points(dimension_, std::move(values_));
}

}  // namespace batten
