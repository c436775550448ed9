#include "surface/holes.hpp"

#include <algorithm>
#include <cmath>

namespace batten {
namespace {

/// With so many points to a cell on average, chance leaves hardly any cell empty.
constexpr double points_per_cell = 7;

}  // namespace

Holes::Holes(std::span<const std::array<double, 2>> places)
    : side_(1 + static_cast<std::size_t>(
                    std::sqrt(static_cast<double>(places.size()) / points_per_cell))),
      sums_((side_ + 1) * (side_ + 1)) {
  std::vector<std::size_t> empty(side_ * side_, 1);
  for (const auto& [x, y] : places) empty[cell(x) * side_ + cell(y)] = 0;
  for (std::size_t i = 0; i < side_; ++i) {
    for (std::size_t j = 0, in_row = 0; j < side_; ++j) {
      in_row += empty[i * side_ + j];
      sums_[(i + 1) * (side_ + 1) + j + 1] = sums_[i * (side_ + 1) + j + 1] + in_row;
    }
  }
}

std::size_t Holes::cell(double place) const {
  return std::min(static_cast<std::size_t>(std::max(place, 0.0) * static_cast<double>(side_)),
                  side_ - 1);
}

double Holes::share(std::array<double, 2> low, std::array<double, 2> high) const {
  if (side_ == 0) return 0;
  const std::array first{cell(low[0]), cell(low[1])};
  const std::array last{cell(high[0]) + 1, cell(high[1]) + 1};
  const auto in_rows_below = [&](std::size_t i) {
    return sums_[i * (side_ + 1) + last[1]] - sums_[i * (side_ + 1) + first[1]];
  };
  return static_cast<double>(in_rows_below(last[0]) - in_rows_below(first[0])) /
         static_cast<double>((last[0] - first[0]) * (last[1] - first[1]));
}

}  // namespace batten
