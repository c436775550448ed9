// Tells the formats apart, and hands the text to the right reader.
#include <cmath>
#include <utility>

#include <batten/read.hpp>

#include "read/column_choice.hpp"
#include "read/dxf/groups.hpp"
#include "read/formats.hpp"
#include "read/text.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"
#include "write/table.hpp"

namespace batten {
namespace {

/// The signs of a format lie within this many bytes of the start.
constexpr std::size_t head_bytes = 4096;

bool looks_like_dxf(std::string_view head) {
  for (Lines lines(head); lines.next();) {
    const std::string_view code = trim(lines.line());
    if (!lines.next() || code != "999") return code == "0" && trim(lines.line()) == "section";
  }
  return false;
}

bool looks_like_gcode(std::string_view head) {
  for (Lines lines(head); lines.next();) {
    const std::string_view line = trim(lines.line());
    if (line.empty() || std::string_view(";(%").find(line[0]) != std::string_view::npos) continue;
    const bool has_word = line.size() > 1 && is_digit(line[1]);
    if (!has_word || line.substr(0, line.find_first_of(";(")).find(',') != std::string_view::npos) {
      return false;
    }
    if (line[0] == 'g' || line[0] == 'n') return true;
  }
  return false;
}

/// The formats that have no columns of their own.
std::optional<Dataset> read_geometry(std::string_view text, std::string_view extension,
                                     const ReadOptions& options) {
  const std::string head = to_lower(trim(text.substr(0, head_bytes)));
  if (head.starts_with('{')) return read_geojson(text);
  if (extension == ".svg" || head.starts_with("<?xml") || head.starts_with("<svg")) {
    return read_svg(text, options);
  }
  if (extension == ".dxf" || looks_like_dxf(head)) return read_dxf(text, options);
  if (head.starts_with("ncols") || head.starts_with("nrows")) return read_esri_grid(text);
  if (is_one_of(extension, {".gcode", ".nc", ".ngc", ".tap", ".cnc", ".gco"}) ||
      (extension != ".csv" && extension != ".tsv" && looks_like_gcode(head))) {
    return read_gcode(text, options);
  }
  return options.columns.empty() ? read_airfoil(text) : std::nullopt;
}

/// Lets the options choose among x, y and z as they would in a table.
void choose_axes(const ReadOptions& options, Dataset& dataset) {
  dataset.columns = axis_names(dataset.traces.front().points.dimension());
  if (options.columns.empty() && options.extra_columns.empty() &&
      options.dimension.value_or(dataset.columns.size()) == dataset.columns.size()) {
    return;
  }
  std::vector<Column> columns;
  for (const std::string& name : dataset.columns) columns.push_back({name});
  const ColumnChoice choice = choose_columns(columns, options, dataset);
  for (Trace& trace : dataset.traces) {
    std::vector<double> values;
    trace.extras.resize(choice.extras.size());
    for (std::size_t row = 0; row < trace.points.size(); ++row) {
      for (const std::size_t a : choice.coordinates) values.push_back(trace.points[row][a]);
      for (std::size_t k = 0; k < choice.extras.size(); ++k) {
        trace.extras[k].push_back(trace.points[row][choice.extras[k]]);
      }
    }
    trace.points = Points(choice.coordinates.size(), std::move(values));
  }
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
    if (dxf::is_binary(bytes)) {
      Dataset drawing = read_dxf(bytes, options);
      choose_axes(options, drawing);
      return drawing;
    }
    const std::string text = decode_text(std::move(bytes));
    const std::string extension = to_lower(std::filesystem::path(name).extension().string());
    std::optional<Dataset> geometry = read_geometry(text, extension, options);
    if (!geometry) return read_table(text, options);
    choose_axes(options, *geometry);
    return std::move(*geometry);
  });
}

Dataset read_points(const std::filesystem::path& file, const ReadOptions& options) {
  return parse_points(read_file(file), file.string(), options);
}

}  // namespace batten
