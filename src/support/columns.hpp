#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "support/room.hpp"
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
    grow_to(values_, columns * stride());
    for (std::size_t c = 0; c < columns; ++c) std::fill_n((*this)[c] + rows, padding, 0.0);
  }

  void assign_zeros(std::size_t columns, std::size_t rows) {
    columns_ = columns;
    rows_ = rows;
    values_.assign(columns * stride(), 0);
  }

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t stride() const { return rows_ + padding; }

  double* operator[](std::size_t column) { return values_.data() + column * stride(); }
  const double* operator[](std::size_t column) const { return values_.data() + column * stride(); }

  template <std::size_t D = 0>
  [[nodiscard]] Vector<D> row(std::size_t row) const {
    return {columns_, [&](std::size_t c) { return (*this)[c][row]; }};
  }
  template <std::size_t D>
  void set_row(std::size_t row, const Vector<D>& values) {
    for (std::size_t c = 0; c < values.size(); ++c) (*this)[c][row] = values[c];
  }

 private:
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<double> values_;
};

/// A single column that can grow, with the same padding.
class Padded {
 public:
  Padded() = default;
  Padded(const Padded& other) { assign(other); }
  Padded(Padded&& other) noexcept { swap(other); }
  Padded& operator=(const Padded& other) {
    if (this != &other) assign(other);
    return *this;
  }
  Padded& operator=(Padded&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Padded() = default;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// New values are 0, or what an earlier size left there.
  void resize(std::size_t size) {
    size_ = size;
    grow_to(values_, size + Columns::padding);
  }
  void assign(std::span<const double> values) {
    resize(values.size());
    std::ranges::copy(values, begin());
  }
  void assign(std::size_t size, double value) {
    resize(size);
    for (std::size_t i = 0; i < size; i += Columns::padding)
      std::fill_n(data() + i, Columns::padding, value);
  }
  void swap(Padded& other) noexcept {
    values_.swap(other.values_);
    std::swap(size_, other.size_);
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
  std::vector<double> values_;
  std::size_t size_ = 0;
};

}  // namespace batten
