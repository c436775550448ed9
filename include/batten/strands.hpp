#pragma once

#include <cstddef>
#include <vector>

#include <batten/points.hpp>

namespace batten {

/// The points of one curve, in order along it.
struct Strand {
  /// The row of each point in the input, counted from 0.
  std::vector<std::size_t> rows{};
  Points points{};
  bool closed = false;
};

/// Puts points that lie along curves in order, for `fit`: a section through a scan, say, or the
/// pixels of a skeleton. They may be noisy, and have 2 or 3 coordinates. Each separate curve or
/// branch becomes a strand, the one with most points first, and every row is in one strand.
///
/// Curves that come nearer to each other than their points' spacing or noise are not told apart.
/// Throws InvalidInput for bad points, and Infeasible for points that fill an area.
[[nodiscard]] std::vector<Strand> find_strands(const Points& points);

}  // namespace batten
