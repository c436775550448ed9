#include <algorithm>
#include <utility>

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

/// Runs `make(trace, options)` for every trace, and collects the results in order.
template <class Result, class Make>
void make_all(const Arguments& arguments, const Input& input, std::vector<Result>& results,
              const Make& make) {
  std::vector<std::optional<Result>> made(input.data.traces.size());
  for_each_trace(arguments, input, [&](std::size_t i, const FitOptions& options) {
    made[i] = make(input.data.traces[i], options);
  });
  for (std::optional<Result>& result : made) {
    if (result) results.push_back(std::move(*result));
  }
}

}  // namespace

void run_fit(const Arguments& arguments) {
  check_outputs(arguments, arguments.output.files);
  Input input = read_input(arguments);
  const std::optional<double> tolerance = arguments.fit.tolerance;
  WriteOptions write = arguments.output.write;
  const double reserve = needs_allowance(arguments) ? export_share : 0;
  // A paper's own result has no slack, but is as rough as its tolerance.
  if (tolerance > 0 && reserve > 0 && !arguments.fit.repair &&
      arguments.fit.method != Method::automatic)
    write.allowance = reserve * tolerance.value_or(0);
  const double flatness = read_options(arguments).flatness.value_or(0);

  // Reading and writing may each use a part of the tolerance, and the fit gets the rest.
  const auto with_rest = [&](const auto& fit_points) {
    return [&, fit_points](const Trace& trace, FitOptions options) {
      if (tolerance && trace.flattened) options.tolerance = *tolerance - flatness;
      options.reserve = std::max(options.reserve, reserve);
      auto result = fit_points(trace.points, options);
      if (tolerance && result.report.tolerance == options.tolerance)
        result.report.tolerance = tolerance;
      return result;
    };
  };
  Document document = document_for(arguments, input);
  if (arguments.input.surface) {
    make_all(arguments, input, document.surfaces,
             with_rest([&](const Points& points, const FitOptions& options) {
               return fit_surface(points, surface_options_for(arguments, options));
             }));
  } else {
    make_all(arguments, input, document.splines, with_rest(&fit));
  }
  finish(arguments, std::move(input), std::move(document), write);
}

void run_interpolate(const Arguments& arguments) {
  check_outputs(arguments, arguments.output.files);
  Input input = read_input(arguments);
  Document document = document_for(arguments, input);
  make_all(arguments, input, document.splines, [&](const Trace& trace, const FitOptions& options) {
    FitResult result = interpolate(trace.points, interpolate_options_for(arguments, options));
    result.report.fairness = measure_fairness(trace.points, result);
    return result;
  });
  finish(arguments, std::move(input), std::move(document), arguments.output.write);
}

}  // namespace batten::cli
