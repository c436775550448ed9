#pragma once

#include <cstddef>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// What the best effort adds for a pruned `piece`, which began as `blank`: about so many `passes`
/// of perturbing, which a short piece shares among several starts. Its work on the meter is `work`.
void search_further(const Corridor& corridor, const Stretch& blank, std::size_t passes,
                    unsigned threads, Stretch& piece, Meter& meter, double work);

}  // namespace batten
