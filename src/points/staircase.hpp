#pragma once

#include <optional>

#include "points/corridor.hpp"

namespace batten {

/// Sites that were rounded to a lattice coarser than their steps: the codes of a converter, or the
/// pixels of an outline. Their errors are a sawtooth, which no stencil of neighbours sees whole.
struct Staircase {
  /// The RMS of the spacings of the lattice along the axes, in the frame of the corridor.
  double step = 0;
  /// The number of sites on the tread on which a typical site lies.
  double tread = 1;
};

/// The lattice may have any origin, and any spacing along each axis.
std::optional<Staircase> find_staircase(const Corridor& corridor);

}  // namespace batten
