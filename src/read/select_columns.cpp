#include "read/select_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

#include "read/column_choice.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {

void select_columns(std::span<const std::string> names, const ReadOptions& options,
                    Dataset& dataset) {
  std::vector<Column> columns;
  for (const std::string& name : names) columns.push_back({name});
  const bool on_map = dataset.latitude_axis.has_value();
  const ColumnChoice choice = choose_columns(columns, options, dataset);
  if (on_map && choice.coordinates[0] + choice.coordinates[1] == 1)
    dataset.latitude_axis = choice.coordinates[1];

  std::vector<std::size_t> wanted = choice.coordinates;
  wanted.insert(wanted.end(), choice.extras.begin(), choice.extras.end());
  std::vector<std::size_t> missing;
  std::size_t rows = 0;
  for (Trace& trace : dataset.traces) {
    std::vector<double> values;
    trace.extras.resize(choice.extras.size());
    for (std::size_t i = 0; i < trace.points.size(); ++i) {
      const std::span<const double> row = trace.points[i];
      ++rows;
      const auto bad =
          std::ranges::find_if(wanted, [&](std::size_t a) { return !std::isfinite(row[a]); });
      if (bad == wanted.end()) {
        for (const std::size_t a : choice.coordinates) values.push_back(row[a]);
        for (std::size_t k = 0; k < choice.extras.size(); ++k)
          trace.extras[k].push_back(row[choice.extras[k]]);
      } else if (options.skip_missing && std::isnan(row[*bad])) {
        missing.push_back(rows);
      } else {
        throw InvalidInput(fmt::format("row {}: column {}{} has no finite number{}", rows, *bad + 1,
                                       names[*bad].empty() ? "" : " " + in_quotes(names[*bad]),
                                       std::isnan(row[*bad]) ? skip_missing_advice : ""));
      }
    }
    trace.points = Points(choice.coordinates.size(), std::move(values));
  }
  if (!missing.empty()) dataset.notes.push_back(note_on_missing(missing));
  std::erase_if(dataset.traces, [](const Trace& trace) { return trace.points.empty(); });
  if (dataset.traces.empty()) throw InvalidInput("no row has all the values that are needed");
}

void select_map_columns(std::span<const std::string> names, const ReadOptions& options,
                        Dataset& dataset) {
  ReadOptions chosen = options;
  if (options.columns.empty()) {
    const std::size_t count = std::min(options.dimension.value_or(2), names.size());
    if (count < options.dimension.value_or(2)) throw InvalidInput("the points have no heights");
    chosen.columns.assign(names.begin(), names.begin() + static_cast<std::ptrdiff_t>(count));
    for (const std::string& name : names.subspan(count)) {
      if (std::ranges::count(options.extra_columns, name) == 0)
        dataset.notes.push_back(fmt::format("skipped column {}", in_quotes(name)));
    }
  }
  select_columns(names, chosen, dataset);
}

std::string note_on_missing(std::span<const std::size_t> rows) {
  constexpr std::size_t most_listed = 12;
  std::string listed;
  for (const std::size_t row : rows.first(std::min(rows.size(), most_listed)))
    listed += fmt::format("{}{}", listed.empty() ? "" : ", ", row);
  return fmt::format("skipped {} with a missing value: {} {}{}", counted(rows.size(), "row"),
                     rows.size() == 1 ? "row" : "rows", listed,
                     rows.size() > most_listed ? ", ..." : "");
}

}  // namespace batten
