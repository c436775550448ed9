// The first stage of Dung and Tjahjowidodo 2017: runs of sites that each pass as one polynomial.
#pragma once

#include <cstddef>
#include <vector>

#include "points/corridor.hpp"
#include "solve/draft.hpp"
#include "support/meter.hpp"

namespace batten {

/// Each piece is as long as it can be, given the one before.
std::vector<Range> split_serially(const Corridor& corridor, Range sites, std::size_t degree,
                                  Meter& meter);

/// Halves the pieces that fail, joins neighbours that pass together, and lets the pieces beside
/// each short one grow into it. The result is the same for any number of threads.
std::vector<Range> split_in_parallel(const Corridor& corridor, Range sites, std::size_t degree,
                                     unsigned threads, Meter& meter);

}  // namespace batten
