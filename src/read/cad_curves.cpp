// The files of points from which Creo (.ibl) and SolidWorks (.sldcrv) make curves.
#include <algorithm>
#include <array>
#include <cmath>

#include "read/cells.hpp"
#include "read/formats.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

struct Length {
  double number;
  Unit unit;
};

Unit take_unit(std::string_view& text) {
  const std::string_view name(
      text.begin(), std::ranges::find_if(text, [](char c) { return !is_letter(c) && c != '"'; }));
  const std::string lower = to_lower(name);
  Unit unit = Unit::none;
  if (is_one_of(lower, {"um", "mm", "cm", "m", "inch"})) unit = unit_named(lower);
  if (lower == "in" || lower == "\"") unit = Unit::inch;
  if (lower == "ft") unit = Unit::foot;
  if (unit != Unit::none) text.remove_prefix(name.size());
  return unit;
}

/// Three numbers, each with or without a unit, between blanks or commas.
std::optional<std::array<Length, 3>> lengths_on(std::string_view line) {
  std::array<Length, 3> lengths{};
  // Between blanks alone, as in "1,5 2", a comma may be a decimal mark.
  const auto commas = std::ranges::count(line, ',');
  if (commas != 0 && commas != 2) return {};
  for (Length& length : lengths) {
    line = trim(line);
    const std::optional<double> number = take_number(line);
    if (!number) return {};
    const bool parted = line.empty() || is_space(line.front()) || line.front() == ',';
    line = trim(line);
    length = {*number, take_unit(line)};
    if (!parted && length.unit == Unit::none) return {};
    line = trim(line);
    if (line.starts_with(',')) line.remove_prefix(1);
  }
  return line.empty() ? std::optional(lengths) : std::nullopt;
}

}  // namespace

std::optional<Dataset> read_lengths(std::string_view text, bool is_sldcrv) {
  Dataset dataset{{Trace{}}};
  Points& points = dataset.traces.front().points;
  std::optional<std::size_t> bare_line;
  for (Lines lines(text); lines.next();) {
    if (is_comment(lines.line())) continue;
    const std::optional<std::array<Length, 3>> lengths = lengths_on(lines.line());
    const auto has_unit = [](const Length& length) { return length.unit != Unit::none; };
    if (points.empty() && (!lengths || !(is_sldcrv || std::ranges::all_of(*lengths, has_unit))))
      return {};
    if (!lengths) fail_at(lines.number(), "{} is not three lengths", in_quotes(lines.line()));
    std::array<double, 3> point{};
    for (std::size_t a = 0; a < 3; ++a) {
      const auto [number, unit] = (*lengths)[a];
      if (dataset.unit == Unit::none) dataset.unit = unit;
      if (unit == Unit::none && number != 0 && !bare_line) bare_line = lines.number();
      point[a] = unit == Unit::none
                     ? number
                     : number * (millimetres_in(unit) / millimetres_in(dataset.unit));
      if (!std::isfinite(point[a])) fail_at(lines.number(), "a length is too large");
    }
    points.push_back(point);
  }
  if (bare_line && dataset.unit != Unit::none)
    fail_at(*bare_line, "a length has no unit, where others have one");
  return points.empty() ? std::nullopt : std::optional(std::move(dataset));
}

Dataset read_ibl(std::string_view text) {
  Dataset dataset;
  std::size_t sections = 0;
  std::size_t curves = 0;
  Cells cells;
  for (Lines lines(text); lines.next();) {
    const std::string line = to_lower(lines.line().substr(0, lines.line().find('!')));
    split_cells(line, ' ', cells);
    if (cells.size() >= 2 && cells[0] == "begin") {
      if (cells[1] == "section") {
        ++sections;
        curves = 0;
      } else {
        dataset.traces.push_back({fmt::format("section {} curve {}", sections, ++curves)});
      }
      continue;
    }
    // The head says how Creo blends the sections, and a number alone counts the points that follow.
    if (cells.empty() ||
        (dataset.traces.empty() && is_letter(line[line.find_first_not_of(" \t")])) ||
        (cells.size() == 1 && std::ranges::all_of(cells[0], is_digit)))
      continue;
    if (dataset.traces.empty()) fail_at(lines.number(), "a point comes before \"begin curve\"");
    std::array<double, 3> point{};
    for (std::size_t a = 0; a < 3; ++a) {
      // A row may start with its number.
      const std::optional<double> value = cells.size() == 3 || cells.size() == 4
                                              ? parse_number(cells[cells.size() - 3 + a])
                                              : std::nullopt;
      if (!value || !std::isfinite(*value))
        fail_at(lines.number(), "{} is not x, y and z", in_quotes(trim(lines.line())));
      point[a] = *value;
    }
    dataset.traces.back().points.push_back(point);
  }
  std::erase_if(dataset.traces, [](const Trace& trace) { return trace.points.empty(); });
  if (dataset.traces.empty()) throw InvalidInput("there are no curves with points");
  return dataset;
}

}  // namespace batten
