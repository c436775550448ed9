// The gate for patches: see fit/gate.hpp.
#pragma once

#include "patch/chart.hpp"

namespace batten {

/// Measures every row that is not an outlier, and probes the face for folds against the normals of
/// the data, which is all that it takes from the chart.
[[nodiscard]] PatchResult pass_gate(const Points& points, const PatchOptions& options,
                                    const freeform::Chart& chart, PatchResult result);

}  // namespace batten
