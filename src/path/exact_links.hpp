#pragma once

#include <vector>

#include "path/chain.hpp"

namespace batten {

/// For each link, whether its points lie on one line or circle, as far as their noise can tell. The
/// others only approximate a curve whose curvature changes.
std::vector<bool> exact_links(const Track& track, const Chain& chain);

/// The middle share of a link that is judged. Towards its ends it may overlap another shape.
inline constexpr double judged_core = 0.6;

}  // namespace batten
