// Where a net should gain a line of knots, and where it can best do without one.
#pragma once

#include "patch/skin.hpp"

namespace batten::freeform {

struct KnotLine {
  std::size_t axis;
  double at;

  bool operator==(const KnotLine&) const = default;
};

/// Up to `count` lines, in different spans, the one that promises most for its control points
/// first. `scale` is the error that matters. No axis is taken beyond its `most` control points.
std::vector<KnotLine> lines_to_add(const Skin& skin, double scale, std::size_t count,
                                   std::array<std::size_t, 2> most = {no_index, no_index});

Net with_lines(Net net, std::span<const KnotLine> lines);

/// A net with one line fewer, which was near `line`.
struct Thinning {
  KnotLine line;
  Net net;
};

/// For each span that can go, the way that moves the surface least; the least of all first.
std::vector<Thinning> thinnings(const Skin& skin, double scale);

}  // namespace batten::freeform
