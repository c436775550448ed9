#include "solve/skyline.hpp"

#include <algorithm>

namespace batten {

void Skyline::reset(std::span<const std::size_t> first_columns) {
  first_.assign(first_columns.begin(), first_columns.end());
  base_.resize(size());
  std::size_t used = 0;
  for (std::size_t row = 0; row < size(); ++row) {
    base_[row] = used - first_[row];
    used += row - first_[row] + 1;
  }
  values_.assign(used, 0);
}

// The diagonal ends up holding the reciprocals of D.
bool Skyline::factor() {
  for (std::size_t i = 0; i < size(); ++i) {
    double* row = &values_[base_[i]];
    for (std::size_t j = first_[i] + 1; j < i; ++j) {
      const double* earlier = &values_[base_[j]];
      double entry = row[j];
      for (std::size_t k = std::max(first_[i], first_[j]); k < j; ++k) entry -= row[k] * earlier[k];
      row[j] = entry;
    }
    double pivot = row[i];
    for (std::size_t j = first_[i]; j < i; ++j) {
      const double scaled = row[j] * values_[base_[j] + j];
      pivot -= scaled * row[j];
      row[j] = scaled;
    }
    if (!(pivot > 0)) return false;
    row[i] = 1 / pivot;
  }
  return true;
}

void Skyline::solve(std::span<double> values) const {
  for (std::size_t i = 0; i < size(); ++i) {
    const double* row = &values_[base_[i]];
    double value = values[i];
    for (std::size_t j = first_[i]; j < i; ++j) value -= row[j] * values[j];
    values[i] = value;
  }
  for (std::size_t i = 0; i < size(); ++i) values[i] *= values_[base_[i] + i];
  for (std::size_t i = size(); i-- > 0;) {
    const double* row = &values_[base_[i]];
    const double value = values[i];
    for (std::size_t j = first_[i]; j < i; ++j) values[j] -= row[j] * value;
  }
}

}  // namespace batten
