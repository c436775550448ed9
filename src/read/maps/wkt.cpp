// Well-known text (OGC Simple Features), alone or in a column of a table.
#include <algorithm>
#include <optional>

#include "read/cells.hpp"
#include "read/formats.hpp"
#include "read/maps/features.hpp"
#include "read/maps/wkt_syntax.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

/// The first geometry of a table lies within this many lines.
constexpr std::size_t searched_lines = 50;

bool is_geometry(std::string_view cell) {
  return starts_with_wkt(cell) && (cell.ends_with(')') || to_lower(cell).ends_with("empty"));
}

/// Where a table has its geometry.
struct GeometryColumn {
  char delimiter;
  std::size_t index;
  /// The cells of the first row that has one.
  Cells row;
};

std::optional<GeometryColumn> find_geometry_column(std::string_view text) {
  Cells cells;
  bool is_cut_up = false;
  for (Lines lines(text); lines.next() && lines.number() <= searched_lines;) {
    if (is_comment(lines.line()) || lines.line().find('(') == std::string_view::npos) continue;
    for (const char delimiter : {'\t', ',', ';', '|'}) {
      split_cells(lines.line(), delimiter, cells);
      const auto cell = std::ranges::find_if(cells, is_geometry);
      is_cut_up |= lines.number() > 1 && std::ranges::any_of(cells, starts_with_wkt);
      if (cell != cells.end())
        return GeometryColumn{delimiter, static_cast<std::size_t>(cell - cells.begin()), cells};
    }
  }
  if (is_cut_up && !starts_with_wkt(text))
    throw InvalidInput(
        "this table has WKT that its delimiters cut up; put each geometry in quotes");
  return {};
}

Dataset dataset_of(Features features, bool in_degrees) {
  Dataset dataset = std::move(features).finish();
  if (in_degrees) mark_geographic(dataset);
  return dataset;
}

Dataset read_geometries(std::string_view text) {
  Features features;
  const bool in_degrees = parse_wkt(text, "", features);
  return dataset_of(std::move(features), in_degrees);
}

/// The row that starts on the present line. A cell in quotes may go on over more lines.
void take_row(Lines& lines, char delimiter, Cells& cells) {
  const auto has_odd_quotes = [&] { return std::ranges::count(lines.line(), '"') % 2 == 1; };
  const Lines first = lines;
  split_cells(lines.line(), delimiter, cells);
  if (!has_odd_quotes() ||
      std::ranges::none_of(cells, [](std::string_view cell) { return cell.starts_with('"'); }))
    return;
  while (lines.next()) {
    if (has_odd_quotes())
      return split_cells({first.line().begin(), lines.line().end()}, delimiter, cells);
  }
  fail_at(first.number(), "a quote is never closed");
}

Dataset read_column(Lines lines, const GeometryColumn& column, std::size_t name_index) {
  Features features;
  bool in_degrees = false;
  Cells cells;
  while (lines.next()) {
    if (is_comment(lines.line())) continue;
    take_row(lines, column.delimiter, cells);
    if (cells.empty()) continue;
    if (column.index >= cells.size() || cells[column.index].empty() ||
        is_missing(cells[column.index])) {
      features.skip("row with no geometry");
      continue;
    }
    in_degrees = in_context(fmt::format("line {}", lines.number()), [&] {
      return parse_wkt(cells[column.index], name_index < cells.size() ? cells[name_index] : "",
                       features);
    });
  }
  return dataset_of(std::move(features), in_degrees);
}

}  // namespace

std::optional<Dataset> read_wkt(std::string_view text, const ReadOptions& options) {
  const std::optional<GeometryColumn> column = find_geometry_column(text);
  if (starts_with_wkt(text) && (!column || column->row.size() == 1)) return read_geometries(text);
  if (!column) return {};

  // The names are on the last line before the rows that is as wide as the geometry needs.
  Lines rows(text);
  Cells names;
  Cells cells;
  for (Lines lines = rows; lines.next();) {
    split_cells(lines.line(), column->delimiter, cells);
    if (std::ranges::any_of(cells, is_geometry)) break;
    if (cells.size() <= column->index || cells[column->index].empty() || is_comment(lines.line()))
      continue;
    names = cells;
    rows = lines;
  }
  const auto index_of = [&](std::string_view name) {
    const auto found =
        std::ranges::find_if(names, [&](std::string_view cell) { return to_lower(cell) == name; });
    return found == names.end() ? std::string_view::npos
                                : static_cast<std::size_t>(found - names.begin());
  };
  // A function, or columns of coordinates that are chosen or named, make it an ordinary table.
  if (!options.columns.empty() || !options.extra_columns.empty() || options.dimension == 2U ||
      (index_of("x") < names.size() && index_of("y") < names.size() &&
       to_lower(column->row[column->index]).starts_with("point")))
    return {};
  Dataset dataset = read_column(rows, *column, index_of("name"));
  if (column->row.size() > 1)
    dataset.notes.push_back(
        fmt::format("read the WKT in column {}, and no other coordinates", column->index + 1));
  return dataset;
}

}  // namespace batten
