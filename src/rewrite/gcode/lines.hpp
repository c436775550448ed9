#pragma once

#include <span>

#include "rewrite/gcode/refit.hpp"

namespace batten::gcode {

/// The lines that make `moves` in the place of `cuts`, which are more. They end at the same place,
/// in the same state, and with the same filament fed. No text, if they cannot.
Refit lines_for(std::span<const Move> moves, std::span<const Cut> cuts, const Stretch& stretch,
                int decimals);

}  // namespace batten::gcode
