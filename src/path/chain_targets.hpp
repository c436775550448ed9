#pragma once

#include <cstddef>
#include <vector>

#include "path/chain.hpp"

namespace batten {

/// A point of the polyline that stands for its surroundings while a chain is optimised.
struct ChainTarget {
  Xy point;
  double radius;
  std::size_t gap;
  /// The link that answers for it, and where it lies against that.
  std::size_t link;
  Foot foot{};
};

enum class Choice {
  extremes,  ///< The sites that are farthest to each side, for the largest error.
  even,      ///< Sites at even strides, for least squares.
};

/// Targets for a link of a chain that keeps the promise, from the middle share `core` of it.
/// Where sites are sparse, points of the gaps are added.
std::vector<ChainTarget> targets_of(const Track& track, const Chain& chain, std::size_t link,
                                    Choice choice, double core = 1);

/// The same for all the links.
std::vector<ChainTarget> targets_of(const Track& track, const Chain& chain, Choice choice);

}  // namespace batten
