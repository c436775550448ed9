// DXF names most colours by their number in AutoCAD's palette.
#pragma once

#include <cstdint>
#include <optional>

namespace batten::dxf {

/// Black on a white ground, and white on a black one.
inline constexpr int default_colour = 7;

/// 0xRRGGBB. Nothing for the default colour, or for a number outside 1 to 255.
std::optional<std::uint32_t> palette_colour(int number);

/// The lowest number among those of the nearest colour.
int palette_number(std::uint32_t colour);

}  // namespace batten::dxf
