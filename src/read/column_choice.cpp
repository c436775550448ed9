#include "read/column_choice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include <batten/error.hpp>

#include "read/numbers.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

using Indices = std::vector<std::size_t>;

/// A name in lower case without its unit: "X (mm)", "x [mm]" and "x in mm" are all "x".
std::string bare(std::string_view name) {
  const std::string lower = to_lower(name);
  const std::size_t unit = std::min(lower.find_first_of("(["), lower.find(" in "));
  return std::string(trim(std::string_view(lower).substr(0, unit)));
}

std::string listed(std::span<const Column> columns, const Indices& indices) {
  constexpr std::size_t most = 24;
  std::vector<std::string> items;
  for (const std::size_t i : std::span(indices).first(std::min(most, indices.size()))) {
    items.push_back(columns[i].name.empty()
                        ? std::to_string(i + 1)
                        : fmt::format("{} {}", i + 1, in_quotes(columns[i].name)));
  }
  return fmt::format("{}{}", fmt::join(items, ", "), indices.size() > most ? ", ..." : "");
}

template <class Test>
Indices where(std::span<const Column> columns, const Test& test) {
  Indices indices;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (test(columns[i])) indices.push_back(i);
  }
  return indices;
}

std::size_t find_column(std::span<const Column> columns, std::string_view wanted) {
  wanted = trim(wanted);
  const std::optional<double> number = parse_number(wanted);
  if (number && *number >= 1 && *number <= static_cast<double>(columns.size()) &&
      *number == std::floor(*number)) {
    return static_cast<std::size_t>(*number) - 1;
  }
  Indices found = where(columns, [&](const Column& c) { return c.name == wanted; });
  if (found.empty())
    found = where(columns, [&](const Column& c) { return to_lower(c.name) == to_lower(wanted); });
  if (found.empty())
    found = where(columns, [&](const Column& c) { return bare(c.name) == to_lower(wanted); });
  if (found.size() == 1 && !wanted.empty()) return found.front();
  throw InvalidInput(fmt::format(
      "there is {} column {}; the columns are {}", found.size() > 1 ? "more than one" : "no",
      in_quotes(wanted), listed(columns, where(columns, [](const Column&) { return true; }))));
}

/// The columns named x, y and z, if there is one x and one y.
Indices named_axes(std::span<const Column> columns, const Indices& candidates) {
  Indices axes;
  for (const char* axis : {"x", "y", "z"}) {
    const Indices found = where(columns, [&](const Column& c) { return bare(c.name) == axis; });
    if (found.size() > 1) return {};
    // A named axis with text in it is a fault to report, not a column to pass over.
    if (found.empty() ||
        (columns[found[0]].has_values && std::ranges::count(candidates, found[0]) == 0))
      break;
    axes.push_back(found[0]);
  }
  return axes.size() >= 2 ? axes : Indices{};
}

bool is_index(const Column& column) {
  const std::string name = bare(column.name);
  return is_one_of(name, {"index", "idx", "id", "#", "no", "no.", "nr", "nr.", "row", "point",
                          "unnamed: 0"}) ||
         (column.counts_rows && is_one_of(name, {"", "i", "n", "number", "sample"}));
}

Indices guess_coordinates(std::span<const Column> columns, const Indices& extras,
                          const ReadOptions& options, Dataset& dataset) {
  Indices candidates = where(columns, [](const Column& c) { return c.has_values; });
  std::erase_if(candidates, [&](std::size_t i) { return std::ranges::count(extras, i) > 0; });
  Indices chosen = named_axes(columns, candidates);
  if (chosen.size() < options.dimension.value_or(2)) {
    chosen = candidates;
    if (chosen.size() > options.dimension.value_or(2) && chosen[0] == 0 && is_index(columns[0]))
      chosen.erase(chosen.begin());
    const bool dated =
        std::ranges::any_of(chosen, [&](std::size_t i) { return columns[i].has_moments; });
    if (chosen.size() == 2 && columns[chosen[1]].has_moments && !columns[chosen[0]].has_moments)
      std::swap(chosen[0], chosen[1]);
    if (chosen.size() > (dated ? 2 : 3)) chosen.clear();
  }
  if (chosen.size() < 2 || chosen.size() != options.dimension.value_or(chosen.size())) {
    if (candidates.size() < options.dimension.value_or(2)) {
      throw InvalidInput(fmt::format("{} columns of numbers are needed, and there {} only {}",
                                     options.dimension.value_or(2),
                                     candidates.size() == 1 ? "is" : "are", candidates.size()));
    }
    throw InvalidInput(fmt::format(
        "it is ambiguous which columns are the coordinates; choose with --columns from {}",
        listed(columns, candidates)));
  }
  Indices unused = where(columns, [](const Column& c) { return c.has_values || !c.name.empty(); });
  std::erase_if(unused, [&](std::size_t i) {
    return std::ranges::count(chosen, i) + std::ranges::count(extras, i) > 0;
  });
  if (!unused.empty())
    dataset.notes.push_back(
        fmt::format("skipped column{} {}", unused.size() > 1 ? "s" : "", listed(columns, unused)));
  return chosen;
}

std::optional<std::size_t> latitude_axis_of(std::span<const std::string> names) {
  for (const std::size_t axis : {std::size_t{0}, std::size_t{1}}) {
    if (is_one_of(bare(names[axis]), {"lat", "latitude"}) &&
        is_one_of(bare(names[1 - axis]), {"lon", "lng", "long", "longitude"}))
      return axis;
  }
  return {};
}

}  // namespace

ColumnChoice choose_columns(std::span<const Column> columns, const ReadOptions& options,
                            Dataset& dataset) {
  ColumnChoice choice;
  for (const std::string& name : options.extra_columns)
    choice.extras.push_back(find_column(columns, name));
  for (const std::string& name : options.columns)
    choice.coordinates.push_back(find_column(columns, name));
  if (options.columns.empty())
    choice.coordinates = guess_coordinates(columns, choice.extras, options, dataset);
  const std::size_t count = choice.coordinates.size();
  if (count < 2 || count != options.dimension.value_or(count)) {
    throw InvalidInput(
        fmt::format("--columns names {}, and {} are needed", counted(count, "column"),
                    options.dimension ? std::to_string(*options.dimension) : "2 or more"));
  }
  dataset.columns.clear();
  for (const std::size_t i : choice.coordinates) dataset.columns.push_back(columns[i].name);
  dataset.latitude_axis = latitude_axis_of(dataset.columns);
  return choice;
}

}  // namespace batten
