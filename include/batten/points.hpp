#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <vector>

namespace batten {

/// The most coordinates that a point may have.
inline constexpr std::size_t max_dimension = 32;

/// A sequence of points with the same number of coordinates, stored row by row.
class Points {
 public:
  Points() = default;

  /// Takes `values` as rows of `dimension` numbers. Throws InvalidInput if the last row is short.
  explicit Points(std::size_t dimension, std::vector<double> values = {});

  /// `Points{{0, 0}, {1, 2}}`. Throws InvalidInput if the rows differ in length.
  Points(std::initializer_list<std::initializer_list<double>> rows);

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] std::size_t size() const { return empty() ? 0 : values_.size() / dimension_; }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

  [[nodiscard]] std::span<const double> operator[](std::size_t row) const {
    return {values_.data() + row * dimension_, dimension_};
  }
  [[nodiscard]] std::span<double> operator[](std::size_t row) {
    return {values_.data() + row * dimension_, dimension_};
  }

  /// Appends a point, which must not be a row of this object. The first sets an unset dimension.
  void push_back(std::span<const double> point);
  void push_back(std::initializer_list<double> point) {
    push_back(std::span(point.begin(), point.size()));
  }

  bool operator==(const Points&) const = default;

 private:
  std::size_t dimension_ = 0;
  std::vector<double> values_;
};

}  // namespace batten
