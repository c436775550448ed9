#pragma once

#include <string_view>

namespace batten {

/// `rows` is a table, or one of the formats that only their own readers can tell from a table.
enum class TextFormat { rows, geojson, gpx, kml, svg, dxf, esri_grid, gcode, ibl };

/// `extension` is in lower case, with its point. Throws InvalidInput with the name of a format that
/// is not read.
TextFormat detect_format(std::string_view text, std::string_view extension);

bool is_gcode_extension(std::string_view extension);

}  // namespace batten
