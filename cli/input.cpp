#include "cli/input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "cli/paths.hpp"
#include "cli/unordered.hpp"
#include "fit/columns.hpp"
#include "read/drawing.hpp"
#include "read/text.hpp"
#include "support/files.hpp"
#include "support/parallel.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::cli {
namespace {

std::string label_of(const std::string& file) { return file == "-" ? "standard input" : file; }

std::string bytes_of(const std::string& file) {
  return file == "-" ? read_stream(stdin, label_of(file)) : read_file(path_named(file));
}

void add_traces(const std::string& file, Dataset& dataset, Input& input) {
  const std::string stem = file == "-" ? "" : path_named(file).stem().string();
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

/// Makes a function of each column but the first, and names it after that column.
void split_columns(Dataset& dataset) {
  std::vector<Trace> functions;
  for (Trace& trace : dataset.traces) {
    const Points rows = std::exchange(trace.points, {});
    for (std::size_t column = 1; column < rows.dimension(); ++column) {
      Trace& function = functions.emplace_back(trace);
      function.points = function_of_column(rows, column);
      if (column < dataset.columns.size())
        function.name += (trace.name.empty() ? "" : " ") + dataset.columns[column];
    }
  }
  dataset.traces = std::move(functions);
  if (!dataset.columns.empty()) dataset.columns = {dataset.columns.front(), "y"};
}

/// A format that has no layers would pass over the choice in silence.
void check_layers(const ReadOptions& options, const Dataset& dataset, const std::string& file) {
  const auto has_layer = [](const Trace& trace) { return !trace.pen.layer.empty(); };
  if (!options.layers.empty() && std::ranges::count(options.layers, "0") == 0 &&
      std::ranges::none_of(dataset.traces, has_layer)) {
    throw InvalidInput(fmt::format("{} has no layers for --layers to choose from", label_of(file)));
  }
}

/// `points` writes a table under any name, so the name need not be that of a format.
bool is_for_cad(const std::string& file) {
  return is_one_of(to_lower(path_named(file).extension().string()),
                   {".dxf", ".step", ".stp", ".iges", ".igs", ".gcode", ".nc", ".ngc"});
}

/// One document has one scale and one direction of y. Files that differ in those can share it only
/// where neither matters.
void take_measure(const Arguments& arguments, const std::vector<Dataset>& datasets, Dataset& all) {
  const Dataset& first = datasets.front();
  const auto differs = [&](const Dataset& other) {
    return other.y_down != first.y_down || (other.scale != first.scale && !arguments.output.unit);
  };
  const auto other = std::ranges::find_if(datasets, differs);
  if (other == datasets.end()) {
    all.y_down = first.y_down;
    all.page = first.page;
    if (!arguments.output.unit) all.scale = first.scale;
    if (first.scale && arguments.output.unit && !arguments.quiet)
      fmt::print(stderr, "--units takes the place of the size that the drawing states\n");
    return;
  }
  const std::vector<std::string>& files = arguments.input.files;
  const std::string conflict = fmt::format(
      "{} and {} differ in their scale or in the direction of y", label_of(files.front()),
      label_of(files[static_cast<std::size_t>(other - datasets.begin())]));
  if (arguments.tolerance_unit != Unit::none ||
      std::ranges::any_of(arguments.output.files, is_for_cad)) {
    throw InvalidInput(conflict + "; fit them in separate calls");
  }
  all.y_down = std::ranges::all_of(datasets, &Dataset::y_down);
  if (!arguments.quiet) fmt::print(stderr, "{}, so the result has no true size\n", conflict);
}

}  // namespace

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options = arguments.input.read;
  if (arguments.input.function)
    options.dimension = std::max<std::size_t>(options.columns.size(), 2);
  if (arguments.input.surface || arguments.input.patch) options.dimension = 3;
  options.sections = arguments.input.patch;
  for (const auto& column : {arguments.input.parameter_column, arguments.input.weight_column,
                             arguments.input.tolerance_column}) {
    if (column) options.extra_columns.push_back(*column);
  }
  if (arguments.fit.tolerance > 0)
    options.flatness = flatness_share * arguments.fit.tolerance.value_or(0);
  options.flatness_unit = arguments.tolerance_unit;
  if (arguments.output.unit && options.flatness) {
    // The user has said what the coordinates measure, whatever the file says.
    options.flatness = in_coordinates({.unit = *arguments.output.unit}, *options.flatness,
                                      std::exchange(options.flatness_unit, Unit::none));
  }
  return options;
}

Input read_input(const Arguments& arguments) {
  const std::vector<std::string>& files = arguments.input.files;
  const ReadOptions options = read_options(arguments);
  std::vector<Dataset> datasets(files.size());
  parallel_for(files.size(), arguments.fit.threads, [&](std::size_t i) {
    datasets[i] = parse_points(bytes_of(files[i]), label_of(files[i]), options);
    check_layers(options, datasets[i], files[i]);
    if (arguments.input.function && options.columns.size() > 2) split_columns(datasets[i]);
  });

  Input input;
  input.data.columns = datasets.front().columns;
  input.data.latitude_axis = datasets.front().latitude_axis;
  take_measure(arguments, datasets, input.data);
  for (std::size_t i = 0; i < files.size(); ++i) {
    Dataset& dataset = datasets[i];
    if (dataset.latitude_axis != input.data.latitude_axis) input.data.latitude_axis.reset();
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
    input.files.resize(input.data.traces.size(), i);
  }
  if (arguments.input.unordered) return in_strands(std::move(input));
  return input;
}

Arguments with_bare_tolerance(Arguments arguments, const Input& input) {
  const Dataset measure{.unit = arguments.output.unit.value_or(input.data.unit),
                        .scale = input.data.scale};
  if (std::optional<double>& tolerance = arguments.fit.tolerance) {
    const double given = *tolerance;
    const Unit unit = std::exchange(arguments.tolerance_unit, Unit::none);
    tolerance = in_context(label_of(arguments.input.files.front()),
                           [&] { return in_coordinates(measure, given, unit); });
    if (*tolerance != given && !arguments.quiet) {
      fmt::print(stderr,
                 "{:g} {} is {:.6g} in the file's coordinates, in which errors are given.\n", given,
                 unit_name(unit), *tolerance);
    }
  }
  return arguments;
}

Document read_document(const Arguments& arguments) {
  const std::string& file = arguments.input.files.front();
  return parse_document(bytes_of(file), label_of(file));
}

}  // namespace batten::cli
