#pragma once

#include "patch/search.hpp"

namespace batten::freeform {

/// Marks as left out the rows that stand off from their neighbours by more than the `tolerance`,
/// and by far more than those do. Each is moved to where its neighbours would have it, so that a
/// mesh or a section keeps its joints.
void leave_out_strays(const PatchOptions& options, double tolerance, Scan& scan);

}  // namespace batten::freeform
