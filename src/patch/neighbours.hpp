#pragma once

#include "patch/space.hpp"

namespace batten::freeform {

/// Finds the nearest of some points, with a k-d tree.
class Neighbours {
 public:
  explicit Neighbours(std::span<const Xyz> points);

  /// The indices of the `count` nearest points, or of all if there are fewer, the nearest first.
  [[nodiscard]] Indices nearest(const Xyz& place, std::size_t count) const;

 private:
  /// The middle entry of a range splits it along its `axis`.
  struct Entry {
    Xyz point;
    std::size_t index;
    std::size_t axis;
  };
  struct Search;

  static void arrange(std::span<Entry> range);

  std::vector<Entry> entries_;
};

}  // namespace batten::freeform
