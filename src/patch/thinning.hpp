#pragma once

#include "patch/settle.hpp"

namespace batten::freeform {

/// The rounds that a skin is given to come back within the tolerance after a small change.
inline constexpr int thinning_rounds = 20;

/// The work after which a net is thinned no further. It is some seconds at the normal effort.
double thinning_budget(Effort effort);

/// Ever smaller or fairer skins that keep the tolerance at their samples, the best last.
std::vector<Skin> thinner_skins(const Skin& grown, double tolerance, Effort effort,
                                Settler& settler);

}  // namespace batten::freeform
