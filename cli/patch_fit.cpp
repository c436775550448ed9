#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <batten/fit_patch.hpp>

#include "cli/batch.hpp"
#include "cli/patch_command.hpp"
#include "cli/paths.hpp"
#include "cli/summary.hpp"
#include "points/bounds.hpp"
#include "study/options.hpp"

namespace batten::cli {
namespace {

/// The rows of a section make a path at most this many times as long as their box's diagonal. Those
/// of a cloud or a grid go to and fro.
constexpr double longest_section = 4;

bool is_section(const Trace& trace) {
  double length = 0;
  for (std::size_t row = 1; row < trace.points.size(); ++row)
    length += distance(Vec(trace.points[row]), Vec(trace.points[row - 1]));
  return trace.triangles.empty() && length <= longest_section * bounds_of(trace.points).diagonal();
}

/// Joins the traces that belong to one patch. Returns the sizes of the sections of each, if any.
std::vector<std::vector<std::size_t>> join_sections(const Arguments& arguments, Input& input) {
  const std::vector<std::string>& files = arguments.input.files;
  std::vector<Trace> traces = std::exchange(input.data.traces, {});
  const bool one_stack = traces.size() == files.size() && std::ranges::all_of(traces, is_section);
  input.sources.clear();
  std::vector<std::vector<std::size_t>> sections;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const Points& points = traces[i].points;
    if (i > 0 && (one_stack || input.files[i] == input.files[i - 1])) {
      Trace& joined = input.data.traces.back();
      if (sections.back().empty()) sections.back().push_back(joined.points.size());
      sections.back().push_back(points.size());
      for (std::size_t row = 0; row < points.size(); ++row) joined.points.push_back(points[row]);
      if (joined.closed != traces[i].closed) joined.closed.reset();
      joined.flattened = joined.flattened || traces[i].flattened;
      continue;
    }
    const std::string& file = files[input.files[i]];
    traces[i].name = file == "-" ? "" : path_named(file).stem().string();
    input.sources.push_back(file == "-" ? "standard input" : file);
    input.data.traces.push_back(std::move(traces[i]));
    sections.emplace_back();
  }
  return sections;
}

}  // namespace

void fit_patches(const Arguments& arguments, Input input, double reserve) {
  const auto sections = join_sections(arguments, input);
  std::vector<Trace>& traces = input.data.traces;
  const double flatness = read_options(arguments).flatness.value_or(0);
  std::vector<std::optional<PatchResult>> made(traces.size());
  for_each_trace(arguments, input, [&](std::size_t i, const FitOptions& fit) {
    PatchOptions options = patch_options(fit);
    options.triangles = traces[i].triangles;
    options.sections = sections[i];
    options.reserve = std::max(fit.reserve, reserve);
    if (!arguments.controls.empty())
      options.controls = {arguments.controls[0], arguments.controls[1]};
    if (fit.tolerance && traces[i].flattened) options.tolerance = *fit.tolerance - flatness;
    PatchResult result = fit_patch(traces[i].points, options);
    result.report.tolerance = fit.tolerance;
    result.name = traces[i].name;
    made[i] = std::move(result);
  });
  std::array deliveries{
      Delivery{arguments.output.files, document_for(arguments, input), arguments.output.write}};
  std::vector<Points> data;
  for (Trace& trace : traces) data.push_back(std::move(trace.points));
  for (std::optional<PatchResult>& result : made) {
    if (result) deliveries[0].document.patches.push_back(std::move(*result));
  }
  deliveries[0].options.data = data;
  if (!arguments.quiet) print_summary(deliveries[0].document);
  write_outputs(arguments, deliveries);
}

}  // namespace batten::cli
