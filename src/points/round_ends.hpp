// Tells the sparsely sampled nose of an airfoil, and its like, from a corner.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "points/corridor.hpp"

namespace batten {

/// Whether the turn at a site is the peak of a smooth bend. The arms of a corner take no notice of
/// it, but those of a round end curl its way, and ever more tightly as they near it.
bool is_round_end(const Corridor& corridor, std::size_t site);

/// Lists the round ends that turn by more than `corner_turn` in `corridor.rounded`, and gives the
/// gaps beside them the room for that turn. `corner_rows` stay sharp.
void admit_round_ends(std::span<const std::size_t> corner_rows, Corridor& corridor);

/// The user's rows for `corridor.rounded`, counted from 0.
std::vector<std::size_t> rounded_rows(const Corridor& corridor);

}  // namespace batten
