#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace batten {

/// A coarse map of where scattered points leave the unit square empty.
class Holes {
 public:
  /// A map with none.
  Holes() = default;
  explicit Holes(std::span<const std::array<double, 2>> places);

  /// The share of the rectangle between two corners that is empty.
  [[nodiscard]] double share(std::array<double, 2> low, std::array<double, 2> high) const;

 private:
  [[nodiscard]] std::size_t cell(double place) const;

  std::size_t side_ = 0;
  /// For each corner of the cells, the empty cells below and to the left of it.
  std::vector<std::size_t> sums_;
};

}  // namespace batten
