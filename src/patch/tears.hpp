#pragma once

#include "patch/chart.hpp"
#include "patch/web.hpp"

namespace batten::freeform {

/// At a crevice that is narrower than the spacing of a cloud, the front cannot tell the sides
/// apart. It leaves a tear, and may pass on with its triangles upside down. A surface could never
/// agree with the facings and edges there, so this doubts the one, drops the other, and marks the
/// vertices as torn. The triangles of the web from `woven` on are the fans that fill its gaps.
void doubt_tears(const Web& web, std::size_t woven, Chart& chart);

}  // namespace batten::freeform
