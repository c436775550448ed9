// Hands the bytes of a file to the reader of their format.
#include <algorithm>
#include <utility>

#include <batten/read.hpp>

#include "read/detect.hpp"
#include "read/dxf/groups.hpp"
#include "read/foreign.hpp"
#include "read/formats.hpp"
#include "read/mesh/mesh_file.hpp"
#include "read/select_columns.hpp"
#include "read/text.hpp"
#include "read/zip.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"
#include "write/table.hpp"

namespace batten {
namespace {

/// For a format that has no columns of its own: lets the options choose among x, y and z.
Dataset with_axes(Dataset dataset, const ReadOptions& options) {
  const std::vector<std::string> names = axis_names(dataset.traces.front().points.dimension());
  dataset.columns = names;
  if (!options.columns.empty() || !options.extra_columns.empty() ||
      options.dimension.value_or(names.size()) != names.size())
    select_columns(names, options, dataset);
  return dataset;
}

Dataset read_rows(std::string_view text, std::string_view extension, const ReadOptions& options) {
  std::optional<Dataset> dataset = read_wkt(text, options);
  if (!dataset) dataset = read_lengths(text, extension == ".sldcrv");
  if (!dataset && options.columns.empty()) dataset = read_airfoil(text);
  return dataset ? with_axes(std::move(*dataset), options) : read_table(text, options);
}

Dataset read_text(std::string_view text, std::string_view extension, const ReadOptions& options) {
  switch (detect_format(text, extension)) {
    case TextFormat::gpx:
      return read_gpx(text, options);
    case TextFormat::kml:
      return read_kml(text, options);
    case TextFormat::geojson:
      return with_axes(read_geojson(text), options);
    case TextFormat::svg:
      return with_axes(read_svg(text, options), options);
    case TextFormat::dxf:
      return with_axes(read_dxf(text, options), options);
    case TextFormat::esri_grid:
      return with_axes(read_esri_grid(text), options);
    case TextFormat::gcode:
      return with_axes(read_gcode(text, options), options);
    case TextFormat::ibl:
      return with_axes(read_ibl(text), options);
    case TextFormat::rows:
      break;
  }
  return read_rows(text, extension, options);
}

Dataset read_archive(std::string_view bytes, const ReadOptions& options) {
  Zip archive(bytes);
  if (archive.find("xl/workbook.xml")) return read_workbook(archive, options);
  if (const std::optional<std::string_view> map = archive.find(".kml"))
    return read_kml(decode_text(archive.unpack(*map).value_or("")), options);
  if (archive.find(".npy")) refuse_format("an npz archive of arrays");
  if (archive.find("content.xml")) refuse_format("an OpenDocument file");
  refuse_format("a ZIP archive with neither an xlsx workbook nor KML");
}

/// A flatness with a unit means nothing until a first reading has found that of the file.
Dataset parse_with_unit(std::string bytes, std::string_view name, ReadOptions options) {
  const double flatness = std::exchange(options.flatness, std::nullopt).value_or(0);
  const Unit unit = std::exchange(options.flatness_unit, Unit::none);
  Dataset dataset = parse_points(bytes, name, options);
  if (std::ranges::none_of(dataset.traces, &Trace::flattened)) return dataset;
  options.flatness = in_context(name, [&] { return in_coordinates(dataset, flatness, unit); });
  return parse_points(std::move(bytes), name, options);
}

}  // namespace

Dataset parse_points(std::string bytes, std::string_view name, const ReadOptions& options) {
  if (options.flatness && !(*options.flatness > 0)) {
    throw InvalidInput(fmt::format("flatness is {}; it must be positive", *options.flatness));
  }
  if (options.flatness && options.flatness_unit != Unit::none)
    return parse_with_unit(std::move(bytes), name, options);
  return in_context(name, [&] {
    if (dxf::is_binary(bytes)) return with_axes(read_dxf(bytes, options), options);
    if (bytes.starts_with("\x93NUMPY")) return read_npy(bytes, options);
    if (bytes.starts_with("PK\3\4")) return read_archive(bytes, options);
    const std::string extension = to_lower(std::filesystem::path(name).extension().string());
    if (std::optional<Dataset> mesh = mesh_file::read_mesh(bytes, extension))
      return with_axes(std::move(*mesh), options);
    refuse_foreign_bytes(bytes);
    return read_text(decode_text(std::move(bytes)), extension, options);
  });
}

Dataset read_points(const std::filesystem::path& file, const ReadOptions& options) {
  return parse_points(read_file(file), file.string(), options);
}

}  // namespace batten
