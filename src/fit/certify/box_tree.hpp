#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "solve/draft.hpp"

namespace batten {

struct Box {
  std::array<double, 2> low;
  std::array<double, 2> high;

  [[nodiscard]] bool meets(const Box& other) const {
    return low[0] <= other.high[0] && other.low[0] <= high[0] && low[1] <= other.high[1] &&
           other.low[1] <= high[1];
  }
};

/// The boxes of the parts of a plane curve, joined in pairs, in pairs of pairs and so on. Parts
/// that follow each other lie near each other, so it needs no sorting.
class BoxTree {
 public:
  explicit BoxTree(std::vector<Box> boxes) {
    levels_.push_back(std::move(boxes));
    while (levels_.back().size() > 1) {
      const std::vector<Box>& below = levels_.back();
      std::vector<Box> level;
      level.reserve(below.size() / 2 + 1);
      for (std::size_t i = 0; i < below.size(); i += 2) {
        const Box& p = below[i];
        const Box& q = below[std::min(i + 1, below.size() - 1)];
        level.push_back({{std::min(p.low[0], q.low[0]), std::min(p.low[1], q.low[1])},
                         {std::max(p.high[0], q.high[0]), std::max(p.high[1], q.high[1])}});
      }
      levels_.push_back(std::move(level));
    }
  }

  /// Calls `visit(i, j)` for the parts i < j whose boxes meet, until it returns false. Pairs within
  /// a run of parts for which `ignore(run)` holds may be left out. Returns false if it gave up, as
  /// it does where nearly all the boxes overlap.
  template <class Ignore, class Visit>
  [[nodiscard]] bool for_each_pair(const Ignore& ignore, const Visit& visit) const {
    constexpr std::size_t tests_per_part = 300;
    const std::size_t parts = levels_.front().size();
    std::vector<std::array<std::size_t, 3>> pending{{levels_.size() - 1, 0, 0}};
    for (std::size_t tests = 0; !pending.empty(); ++tests) {
      if (tests > tests_per_part * (parts + tests_per_part)) return false;
      const auto [level, i, j] = pending.back();
      pending.pop_back();
      if (ignore(Range{i << level, std::min((j + 1) << level, parts)})) continue;
      if (level == 0) {
        if (i < j && !visit(i, j)) break;
        continue;
      }
      const std::vector<Box>& below = levels_[level - 1];
      for (std::size_t p = 2 * i; p < 2 * i + 2; ++p) {
        for (std::size_t q = std::max(p, 2 * j); q < std::min(2 * j + 2, below.size()); ++q) {
          if (below[p].meets(below[q])) pending.push_back({level - 1, p, q});
        }
      }
    }
    return true;
  }

 private:
  std::vector<std::vector<Box>> levels_;
};

}  // namespace batten
