#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "read/gcode/block.hpp"

namespace batten::gcode {

/// Calls may be nested this deeply, and run this much text in all.
inline constexpr std::size_t max_call_depth = 16;
inline constexpr std::size_t max_called_bytes = std::size_t{32} << 20U;

/// Calls `visit` for each line of a decoded text, in the order in which a machine would run them:
/// through M98 into the subprograms of the same file. It refuses any other jump by name, and puts
/// the line before the message of any InvalidInput.
void run_program(std::string_view text, const std::function<void(const Block&)>& visit);

/// Whether the line calls, returns or jumps.
bool changes_flow(const Block& block);

}  // namespace batten::gcode
