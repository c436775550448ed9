// Selig's layout runs from the trailing edge over the top and back underneath. Lednicer's has a
// line with two counts, and then each side from the leading edge. MSES has Selig's, after a line
// with the bounds of its grid, and with "999 999" between elements. Any may end with notes.
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "read/cells.hpp"
#include "read/formats.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

using Pair = std::array<double, 2>;
using Rows = std::vector<Pair>;

constexpr std::size_t least_rows = 5;
/// No airfoil file is larger, and a larger table is not read twice.
constexpr std::size_t most_bytes = 1U << 20U;
constexpr std::size_t most_title_lines = 8;
constexpr Pair element_break{999, 999};

/// Printed tables put the thickness of a trailing edge in parentheses.
std::optional<double> ordinate_in(std::string_view cell) {
  if (cell.starts_with('(') && cell.ends_with(')')) cell = cell.substr(1, cell.size() - 2);
  const std::optional<double> number = parse_number(cell);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

/// A header that names columns, in either order, belongs to a table.
bool names_axes(std::string_view line) {
  return (to_lower(line[0]) == 'x' || to_lower(line[0]) == 'y') &&
         (line.size() < 2 || !is_letter(line[1]));
}

/// The lines of a file, by what they hold.
struct Layout {
  std::string_view title;
  Rows rows;
  bool has_bounds = false;
  bool has_column_names = false;
  /// Lines of text, besides the title, and rows that have dots for an ordinate.
  std::size_t remarks = 0;
  std::size_t blanks = 0;
};

std::optional<Layout> layout_of(std::string_view text) {
  Lines lines(trim(text));
  if (text.size() > most_bytes || !lines.next()) return {};
  Layout layout{trim(lines.line()), {}};
  if (names_axes(layout.title)) return {};
  bool ended = false;
  for (bool more = true; more; more = lines.next()) {
    const std::string_view line = trim(lines.line());
    if (line.empty()) continue;
    const std::size_t gap = std::min(line.find_first_of(" \t"), line.size());
    const std::string_view second = trim(line.substr(gap));
    const std::optional<double> x = ordinate_in(line.substr(0, gap));
    const std::optional<double> y = ordinate_in(second);
    if (lines.number() == 1) {
      if ((x && y) || std::ranges::none_of(line, is_letter)) return {};
      continue;
    }
    Cells cells;
    if (!x || !y) split_cells(line, ' ', cells);
    const bool all_numbers =
        std::ranges::all_of(cells, [](std::string_view c) { return parse_number(c).has_value(); });
    if (x && y && !ended) {
      layout.rows.push_back({*x, *y});
    } else if (x && second.size() > 1 && second.find_first_not_of('.') == std::string_view::npos) {
      ++layout.blanks;
    } else if (layout.rows.empty() && all_numbers && (cells.size() == 4 || cells.size() == 5) &&
               !layout.has_bounds) {
      layout.has_bounds = true;
    } else if ((x && cells.size() <= 2 && !second.empty()) || (all_numbers && !ended) ||
               (layout.rows.empty() && layout.remarks == most_title_lines)) {
      return {};  // A damaged row, which the reader of tables names.
    } else {
      layout.has_column_names |= layout.rows.empty() && names_axes(line);
      ended = !layout.rows.empty();
      ++layout.remarks;
    }
  }
  return layout.rows.size() < least_rows ? std::nullopt : std::optional(std::move(layout));
}

bool is_at_nose(const Pair& row) { return std::abs(row[0]) < 0.05; }
bool is_at_tail(const Pair& row) { return row[0] > 0.9 && row[0] < 1.05; }

/// The rows in Selig's order, if they are in Lednicer's. Files often have the two counts swapped or
/// wrong, so the sides part where x falls back.
std::optional<Rows> from_lednicer(const Rows& rows) {
  const auto [upper, lower] = rows.front();
  if (std::min(upper, lower) < 2 || upper != std::floor(upper) || lower != std::floor(lower))
    return {};
  const auto fall = [&](std::size_t last) { return rows[last][0] - rows[last + 1][0]; };
  std::size_t count = 1;
  if (upper + lower == static_cast<double>(rows.size() - 1)) {
    count = std::max(static_cast<std::size_t>(upper), static_cast<std::size_t>(lower),
                     [&](std::size_t a, std::size_t b) { return fall(a) < fall(b); });
  } else {
    while (count + 2 < rows.size() && fall(count) <= 0) ++count;
    if (!is_at_nose(rows[1]) || !is_at_tail(rows[count]) || !is_at_nose(rows[count + 1]) ||
        !is_at_tail(rows.back()))
      return {};
  }
  if (fall(count) <= 0) return {};
  const auto second = rows.begin() + 1 + static_cast<std::ptrdiff_t>(count);
  Rows outline(std::make_reverse_iterator(second), rows.rend() - 1);
  outline.insert(outline.end(), second + (*second == outline.back() ? 1 : 0), rows.end());
  return outline;
}

bool is_selig(const Rows& rows) {
  const auto [nose, tail] = std::ranges::minmax(rows);
  return is_at_nose(nose) && is_at_tail(tail) && is_at_tail(rows.front()) &&
         is_at_tail(rows.back());
}

}  // namespace

std::optional<Dataset> read_airfoil(std::string_view text) {
  const std::optional<Layout> layout = layout_of(text);
  if (!layout) return {};
  const std::optional<Rows> lednicer = from_lednicer(layout->rows);
  const bool has_elements = std::ranges::count(layout->rows, element_break) > 0 &&
                            (layout->has_bounds || std::abs(layout->rows[0][0]) < 2);
  if (!lednicer && !has_elements && (layout->has_column_names || !is_selig(layout->rows)))
    return {};

  Dataset dataset{{Trace{std::string(layout->title)}}};
  for (const Pair& row : lednicer.value_or(layout->rows)) {
    if (has_elements && row == element_break) {
      dataset.traces.push_back({fmt::format("{} {}", layout->title, dataset.traces.size() + 1)});
    } else {
      dataset.traces.back().points.push_back(row);
    }
  }
  std::erase_if(dataset.traces, [](const Trace& trace) { return trace.points.empty(); });
  if (dataset.traces.empty()) return {};
  if (layout->has_bounds) dataset.notes.emplace_back("skipped the bounds of the grid of MSES");
  if (layout->remarks > 0)
    dataset.notes.push_back(fmt::format("skipped {} of text", counted(layout->remarks, "line")));
  if (layout->blanks > 0)
    dataset.notes.push_back(
        fmt::format("skipped {} with no ordinate", counted(layout->blanks, "row")));
  return dataset;
}

}  // namespace batten
