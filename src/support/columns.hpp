#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>
#include <vector>

#include "support/vec.hpp"

namespace batten {

/// A table stored column by column, as vector loops want it. Each column is followed by finite
/// padding, so a loop may read a whole vector that starts at any row.
class Columns {
 public:
  static constexpr std::size_t padding = 4;

  Columns() = default;
  Columns(std::size_t columns, std::size_t rows) { reset(columns, rows); }

  /// Changes the shape, keeping the memory but not the contents.
  void reset(std::size_t columns, std::size_t rows) {
    columns_ = columns;
    rows_ = rows;
    if (values_.size() < columns * stride()) values_.resize(columns * stride());
    for (std::size_t c = 0; c < columns; ++c) std::fill_n((*this)[c] + rows, padding, 0.0);
  }

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t stride() const { return rows_ + padding; }

  /// Whether they have the same shape and the same bits.
  bool operator==(const Columns& other) const {
    return columns_ == other.columns_ && rows_ == other.rows_ &&
           (columns_ == 0 ||
            std::memcmp((*this)[0], other[0], columns_ * stride() * sizeof(double)) == 0);
  }

  double* operator[](std::size_t column) { return values_.data() + column * stride(); }
  const double* operator[](std::size_t column) const { return values_.data() + column * stride(); }

  [[nodiscard]] Vec row(std::size_t row) const {
    return {columns_, [&](std::size_t c) { return (*this)[c][row]; }};
  }
  void set_row(std::size_t row, const Vec& values) {
    for (std::size_t c = 0; c < columns_; ++c) (*this)[c][row] = values[c];
  }

 private:
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<double> values_;
};

/// A single column that can grow, with the same padding.
class Padded {
 public:
  [[nodiscard]] std::size_t size() const { return values_.size() - Columns::padding; }
  [[nodiscard]] bool empty() const { return size() == 0; }

  void resize(std::size_t size) { values_.resize(size + Columns::padding); }
  void assign(std::span<const double> values) {
    resize(values.size());
    std::ranges::copy(values, begin());
  }

  double& operator[](std::size_t i) { return values_[i]; }
  const double& operator[](std::size_t i) const { return values_[i]; }
  [[nodiscard]] double* data() { return values_.data(); }
  [[nodiscard]] const double* data() const { return values_.data(); }
  [[nodiscard]] double* begin() { return data(); }
  [[nodiscard]] const double* begin() const { return data(); }
  [[nodiscard]] double* end() { return data() + size(); }
  [[nodiscard]] const double* end() const { return data() + size(); }

 private:
  std::vector<double> values_ = std::vector<double>(Columns::padding);
};

}  // namespace batten
