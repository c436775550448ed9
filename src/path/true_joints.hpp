#pragma once

#include <cstddef>
#include <vector>

#include "path/fewest_moves.hpp"

namespace batten {

/// The longest moves run on past the end of a straight edge or a fillet, until the tolerance is
/// used up, which skews the edge and puts a kink where there was none. Where the points are a line
/// or an arc far more exactly than the tolerance asks, this moves the joint to where that
/// ends, if it takes no more moves. `legs` start at the site `first`.
void restore_true_joints(const PathSearch& search, std::size_t first, std::vector<Leg>& legs);

}  // namespace batten
