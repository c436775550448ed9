// One reader for each format. Each takes decoded text, and throws InvalidInput with the cause.
#pragma once

#include <optional>
#include <string_view>

#include <batten/read.hpp>

namespace batten {

Dataset read_table(std::string_view text, const ReadOptions& options);
Dataset read_esri_grid(std::string_view text);
Dataset read_geojson(std::string_view text);
/// It takes a binary file too.
Dataset read_dxf(std::string_view bytes, const ReadOptions& options);
Dataset read_svg(std::string_view text, const ReadOptions& options);
Dataset read_gcode(std::string_view text, const ReadOptions& options);
Dataset read_gpx(std::string_view text, const ReadOptions& options);
Dataset read_kml(std::string_view text, const ReadOptions& options);
Dataset read_ibl(std::string_view text);

// These two are not text.
class Zip;
Dataset read_workbook(Zip& archive, const ReadOptions& options);
Dataset read_npy(std::string_view bytes, const ReadOptions& options);

/// Nothing, unless the text is WKT, or a table with WKT whose columns the options do not choose.
std::optional<Dataset> read_wkt(std::string_view text, const ReadOptions& options);

/// Nothing, unless the text has rows of three lengths. Only a .sldcrv file may lack their units.
std::optional<Dataset> read_lengths(std::string_view text, bool is_sldcrv);

/// Nothing, unless the text is an airfoil in the layout of Selig, of Lednicer or of MSES.
std::optional<Dataset> read_airfoil(std::string_view text);

}  // namespace batten
