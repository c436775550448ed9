#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include <batten/geographic.hpp>

#include "cli/batch.hpp"
#include "cli/output.hpp"
#include "cli/patch_command.hpp"
#include "cli/rewrite_command.hpp"
#include "path/fit_path.hpp"
#include "write/writers.hpp"

namespace batten::cli {
namespace {

/// The shares of the tolerance that are kept for an output that has to approximate a spline, and
/// for one that only rounds its numbers.
constexpr double approximating_share = 0.2;
constexpr double rounding_share = 0.03;

double reserve_for(const Arguments& arguments) {
  const FitOptions& fit = arguments.fit;
  const WriteOptions& write = arguments.output.write;
  const bool only_arcs =
      makes_path(fit.segments) && !(fit.segments == Segments::mixed && write.arcs);
  double reserve = 0;
  for (const std::string& file : arguments.output.files) {
    const Format format = format_for(file);
    if (approximates(format, write, fit.degree) && !(format == Format::gcode && only_arcs))
      return approximating_share;
    if (format == Format::gcode || format == Format::svg) reserve = rounding_share;
  }
  return reserve;
}

/// `--arcs` changes the G-code alone, so that is a call of its own. Returns it, and takes its files
/// from `arguments`. Where arcs cannot be fitted, the writer makes them from the spline.
std::optional<Arguments> split_off_arcs(Arguments& arguments, const Input& input) {
  if (!arguments.output.write.arcs || makes_path(arguments.fit.segments) || arguments.input.surface)
    return {};
  Arguments machine = arguments;
  machine.fit.segments = Segments::arcs;
  machine.fit.degree = 3;
  machine.fit.method = Method::automatic;
  const auto is_gcode = [](const std::string& file) { return format_for(file) == Format::gcode; };
  std::erase_if(machine.output.files, std::not_fn(is_gcode));
  const bool possible = std::ranges::none_of(input.data.traces, [&](const Trace& trace) {
    return obstacle_to_segments(trace.points, options_for(machine, trace)) != nullptr;
  });
  if (machine.output.files.empty() || !possible) return {};
  std::erase_if(arguments.output.files, is_gcode);
  return machine;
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

/// The arguments with the tolerance in the coordinates of the input. For longitudes and latitudes,
/// one that has a unit is in metres instead, and keeps that unit.
Arguments with_usable_tolerance(Arguments arguments, const Input& input) {
  std::optional<double>& tolerance = arguments.fit.tolerance;
  if (!input.data.latitude_axis || !tolerance || arguments.output.unit || arguments.input.patch)
    return with_bare_tolerance(std::move(arguments), input);
  if (arguments.tolerance_unit != Unit::none) {
    *tolerance *= millimetres_in(arguments.tolerance_unit) / millimetres_in(Unit::m);
    arguments.tolerance_unit = Unit::m;
  } else if (!arguments.quiet && !arguments.input.surface) {
    fmt::print(stderr, "The tolerance is in degrees. For metres, give a unit, as in --tol 2m.\n");
  }
  return arguments;
}

Delivery fit_all(const Arguments& arguments, const Input& input) {
  const std::optional<double> tolerance = arguments.fit.tolerance;
  WriteOptions write = arguments.output.write;
  const double reserve = reserve_for(arguments);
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
  } else if (const auto axis = input.data.latitude_axis;
             axis && arguments.tolerance_unit == Unit::m) {
    make_all(arguments, input, document.splines,
             with_rest([&](const Points& points, const FitOptions& options) {
               return fit_geographic(points, options, *axis);
             }));
  } else {
    make_all(arguments, input, document.splines, with_rest(&fit));
  }
  return {arguments.output.files, std::move(document), write};
}

}  // namespace

void run_fit(const Arguments& arguments) {
  if (rewrite_outputs(arguments)) return;
  check_outputs(arguments, arguments.output.files);
  Input input = read_input(arguments);
  Arguments rest = with_usable_tolerance(arguments, input);
  if (arguments.input.patch) return fit_patches(rest, std::move(input), reserve_for(rest));
  const std::optional<Arguments> machine = split_off_arcs(rest, input);
  std::vector<Delivery> deliveries;
  if (!machine || !rest.output.files.empty()) deliveries.push_back(fit_all(rest, input));
  if (machine) deliveries.push_back(fit_all(*machine, input));
  finish(arguments, std::move(input), std::move(deliveries));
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
  finish(arguments, std::move(input),
         {{arguments.output.files, std::move(document), arguments.output.write}});
}

}  // namespace batten::cli
