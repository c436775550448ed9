#pragma once

#include "patch/search.hpp"

namespace batten::freeform {

/// Simple closed curves in (u, v) along the rims of a skin, if its chart has any. They follow the
/// edge of a mesh to a share of the `tolerance`, and pass smoothly just outside that of a cloud.
/// `places` are those of all the rows.
std::vector<Spline> trims_of(const Scan& scan, const Skin& skin, std::span<const Uv> places,
                             double tolerance);

}  // namespace batten::freeform
