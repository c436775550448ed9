#include <fmt/format.h>

#include <algorithm>

#include "cli/batch.hpp"
#include "cli/output.hpp"
#include "study/compare.hpp"
#include "write/describe.hpp"
#include "write/output.hpp"

namespace batten::cli {
namespace {

std::string table_of(const Comparison& comparison, bool interpolations) {
  std::string text;
  const auto add_row = [&](const auto&... cells) {
    append(text, "{:<18}{:>15}{:>15.4}{:>15.4}{:>12}{:>7}{:>11}\n", cells...);
  };
  append(text, "{:<18}{:>15}{:>15}{:>15}{:>12}{:>7}{:>11}\n", "method", "control points",
         interpolations ? "deviation" : "largest error",
         interpolations ? "bending energy" : "RMS error",
         interpolations ? "inflections" : "corners", interpolations ? "loops" : "added", "time");
  for (const auto& [spline, parameters, report, name] : comparison.results) {
    const std::size_t size = spline.control_points().size();
    if (const std::optional<Fairness>& fairness = report.fairness) {
      add_row(name, size, std::ranges::max(fairness->deviations), fairness->bending_energy,
              fairness->inflections, fairness->loops, duration_text(report.seconds));
    } else {
      add_row(name, size, report.max_error, report.rms_error, spline.corners().size(),
              report.repair_knots.value_or(0), duration_text(report.seconds));
    }
  }
  for (const std::string& failure : comparison.failures) append(text, "{}\n", failure);
  return text;
}

}  // namespace

void run_compare(const Arguments& arguments) {
  check_outputs(arguments, arguments.output.files);
  const Input input = read_input(arguments);
  const Points& points = single_trace(input, "compare").points;
  Comparison comparison;
  const Arguments bare = with_bare_tolerance(arguments, input);
  for_each_trace(bare, input, [&](std::size_t /*index*/, const FitOptions& options) {
    comparison = arguments.compare_interpolations
                     ? compare_interpolations(points, interpolate_options_for(arguments, options))
                     : compare_fits(points, options);
  });
  const std::vector<std::string>& files = arguments.output.files;
  if (std::ranges::count(files, "-") == 0)
    print_out(table_of(comparison, arguments.compare_interpolations));
  if (files.empty()) return;
  Document document = document_for(arguments, input);
  document.splines = std::move(comparison.results);
  const std::vector data(document.splines.size(), points);
  WriteOptions options = arguments.output.write;
  options.data = data;
  options.side_by_side = true;
  write_outputs(arguments, std::array{Delivery{files, std::move(document), options}});
}

}  // namespace batten::cli
