#include <algorithm>
#include <utility>

#include "cli/arguments.hpp"
#include "cli/batch.hpp"
#include "cli/output.hpp"
#include "write/writers.hpp"

namespace batten::cli {
namespace {

/// The share of the tolerance that is kept for an output that has to approximate the spline.
constexpr double export_share = 0.2;

bool needs_allowance(const Arguments& arguments) {
  return std::ranges::any_of(arguments.output.files, [&](const std::string& file) {
    return file != "-" &&
           approximates(format_of(file), arguments.output.write, arguments.fit.degree);
  });
}

}  // namespace

void run_fit(const Arguments& arguments) {
  check_outputs(arguments);
  Input input = read_input(arguments);
  const std::optional<double> tolerance = arguments.fit.tolerance;
  WriteOptions write = arguments.output.write;
  if (tolerance && *tolerance > 0 && needs_allowance(arguments))
    write.allowance = export_share * *tolerance;
  const double flatness = read_options(arguments).flatness.value_or(0);

  const Document document = fit_all(
      arguments, input, [&](const Trace& trace, unsigned threads, const Progress& progress) {
        FitOptions options = options_for(arguments, trace);
        options.threads = threads;
        options.progress = progress;
        // Reading and writing may each use a part of the tolerance, and the fit gets the rest.
        if (tolerance)
          options.tolerance =
              *tolerance - write.allowance.value_or(0) - (trace.flattened ? flatness : 0);
        FitResult result = fit(trace.points, options);
        if (tolerance && result.report.tolerance) result.report.tolerance = tolerance;
        return result;
      });
  finish(arguments, std::move(input), document, write);
}

}  // namespace batten::cli
