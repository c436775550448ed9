#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace batten::svg {

/// 0xRRGGBB for a name of CSS, #rgb, #rrggbb or rgb(), with or without alpha. Otherwise nothing.
std::optional<std::uint32_t> parse_colour(std::string_view text);

}  // namespace batten::svg
