#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace batten {

/// Writes the sequence that never decreases and is nearest to `values` in the largest difference.
/// A value that is in order with all the others is kept exactly.
inline void put_in_order(std::span<const double> values, std::span<double> ordered) {
  if (values.empty()) return;
  double highest = values.front();
  for (std::size_t i = 0; i < values.size(); ++i) {
    ordered[i] = highest = std::max(highest, values[i]);
  }
  double lowest = values.back();
  for (std::size_t i = values.size(); i-- > 0;) {
    lowest = std::min(lowest, values[i]);
    ordered[i] = (ordered[i] + lowest) / 2;
  }
}

/// How many of the `sorted` values are less than `limit`.
inline std::size_t count_below(std::span<const double> sorted, double limit) {
  return static_cast<std::size_t>(std::ranges::lower_bound(sorted, limit) - sorted.begin());
}

/// How many of the `sorted` values are at most `limit`. It takes few steps if `guess` is near.
inline std::size_t count_up_to(std::span<const double> sorted, double limit, std::size_t guess) {
  std::size_t low = std::min(guess, sorted.size());
  std::size_t high = low;
  for (std::size_t reach = 1; low > 0 && sorted[low - 1] > limit; reach *= 2) {
    high = low;
    low -= std::min(low, reach);
  }
  for (std::size_t reach = 1; high < sorted.size() && sorted[high] <= limit; reach *= 2) {
    low = high + 1;
    high = std::min(sorted.size(), high + reach);
  }
  const auto bracket = sorted.subspan(low, high - low);
  return low + static_cast<std::size_t>(std::ranges::upper_bound(bracket, limit) - bracket.begin());
}

}  // namespace batten
