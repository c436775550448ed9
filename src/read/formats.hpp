// One reader for each format. Each takes decoded text, and throws InvalidInput with the cause.
#pragma once

#include <optional>
#include <string_view>

#include <batten/read.hpp>

namespace batten {

Dataset read_table(std::string_view text, const ReadOptions& options);
Dataset read_esri_grid(std::string_view text);
Dataset read_geojson(std::string_view text);
Dataset read_dxf(std::string_view text, const ReadOptions& options);
Dataset read_svg(std::string_view text, const ReadOptions& options);
Dataset read_gcode(std::string_view text, const ReadOptions& options);

/// Nothing, unless the text is an airfoil in the layout of Selig or of Lednicer.
std::optional<Dataset> read_airfoil(std::string_view text);

}  // namespace batten
