#include "cli/input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "support/files.hpp"
#include "support/parallel.hpp"
#include "support/unicode.hpp"

namespace batten::cli {
namespace {

/// The share of the tolerance within which arcs in the input are turned into segments.
constexpr double flatness_share = 0.02;

std::string label_of(const std::string& file) { return file == "-" ? "standard input" : file; }

std::string bytes_of(const std::string& file) {
  return file == "-" ? read_stream(stdin, label_of(file)) : read_file(file);
}

void add_traces(const std::string& file, Dataset& dataset, Input& input) {
  const std::string stem = file == "-" ? "" : std::filesystem::path(file).stem().string();
  for (std::size_t i = 0; i < dataset.traces.size(); ++i) {
    Trace& trace = dataset.traces[i];
    const bool several = dataset.traces.size() > 1;
    input.sources.push_back(several
                                ? fmt::format("{}, curve {}{}", label_of(file), i + 1,
                                              trace.name.empty() ? "" : " " + in_quotes(trace.name))
                                : label_of(file));
    if (trace.name.empty())
      trace.name = several ? fmt::format("{}{}{}", stem, stem.empty() ? "" : " ", i + 1) : stem;
    input.data.traces.push_back(std::move(trace));
  }
}

}  // namespace

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options = arguments.input.read;
  if (arguments.input.function) options.dimension = 2;
  if (arguments.input.surface) options.dimension = 3;
  for (const auto& column : {arguments.input.parameter_column, arguments.input.weight_column,
                             arguments.input.tolerance_column}) {
    if (column) options.extra_columns.push_back(*column);
  }
  if (arguments.fit.tolerance > 0)
    options.flatness = flatness_share * arguments.fit.tolerance.value_or(0);
  return options;
}

Input read_input(const Arguments& arguments) {
  const std::vector<std::string>& files = arguments.input.files;
  const ReadOptions options = read_options(arguments);
  std::vector<Dataset> datasets(files.size());
  parallel_for(files.size(), arguments.fit.threads, [&](std::size_t i) {
    datasets[i] = parse_points(bytes_of(files[i]), label_of(files[i]), options);
  });

  Input input;
  input.data.columns = datasets.front().columns;
  input.data.y_down = std::ranges::all_of(datasets, &Dataset::y_down);
  for (std::size_t i = 0; i < files.size(); ++i) {
    Dataset& dataset = datasets[i];
    for (const std::string& note : dataset.notes) {
      if (!arguments.quiet) fmt::print(stderr, "{}: {}\n", label_of(files[i]), note);
    }
    if (input.data.unit == Unit::none) input.data.unit = dataset.unit;
    if (dataset.unit != Unit::none && dataset.unit != input.data.unit) {
      throw InvalidInput(
          fmt::format("{} is in {}, and an earlier file is in {}; fit them in separate calls",
                      label_of(files[i]), unit_name(dataset.unit), unit_name(input.data.unit)));
    }
    add_traces(files[i], dataset, input);
  }
  return input;
}

Document read_document(const Arguments& arguments) {
  const std::string& file = arguments.input.files.front();
  return parse_document(bytes_of(file), label_of(file));
}

}  // namespace batten::cli
