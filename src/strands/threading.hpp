#pragma once

#include "patch/space.hpp"

namespace batten::freeform {

struct Thread {
  Indices beads;
  bool closed = false;
};

/// Joins distinct points that lie on thin curves, the nearest pairs first, and none to more than
/// two others. A bead that is joined to none is a thread of its own.
std::vector<Thread> thread_beads(std::span<const Xyz> beads);

}  // namespace batten::freeform
