#pragma once

#include <cstddef>
#include <string_view>

#include "read/maps/features.hpp"

namespace batten {

/// Collections that are nested more deeply are refused.
inline constexpr std::size_t max_wkt_depth = 64;

bool starts_with_wkt(std::string_view text);

/// Adds the geometries of `text` under one name. Returns whether their SRID says that they are in
/// degrees. Throws InvalidInput.
bool parse_wkt(std::string_view text, std::string_view name, Features& features);

}  // namespace batten
