#include "cli/batch.hpp"

#include <fmt/format.h>

#include <atomic>
#include <csignal>
#include <utility>

#include "cli/progress_bar.hpp"
#include "cli/summary.hpp"
#include "study/options.hpp"
#include "support/parallel.hpp"

namespace batten::cli {
namespace {

std::atomic<bool> interrupted = false;

/// A second Ctrl-C ends the program as usual.
extern "C" void note_interrupt(int /*signal*/) {
  interrupted = true;
  static_cast<void>(std::signal(SIGINT, SIG_DFL));
}

}  // namespace

FitOptions options_for(const Arguments& arguments, const Trace& trace) {
  FitOptions options = arguments.fit;
  const InputArguments& input = arguments.input;
  options.kind = input.function ? Kind::function : Kind::curve;
  options.closed = input.closed || input.function || input.surface ? input.closed : trace.closed;
  options.polyline |= trace.polyline;
  if (!arguments.controls.empty() && !input.surface) options.controls = arguments.controls.front();
  auto extra = trace.extras.begin();
  if (input.parameter_column) options.parameters = *extra++;
  if (input.weight_column) options.weights = *extra++;
  if (input.tolerance_column) options.tolerances = *extra++;
  return options;
}

void for_each_trace(const Arguments& arguments, const Input& input, const Job& job) {
  if (const std::size_t wanted = arguments.input.surface || arguments.input.patch ? 2 : 1;
      !arguments.controls.empty() && arguments.controls.size() != wanted) {
    throw InvalidInput("--controls takes one number, or with --surface or --patch two: NX,NY");
  }
  const std::vector<Trace>& traces = input.data.traces;
  std::vector<std::size_t> sizes;
  double total = 0;
  for (const Trace& trace : traces)
    total += static_cast<double>(sizes.emplace_back(trace.points.size()));

  if (arguments.fit.method == Method::genetic)
    static_cast<void>(std::signal(SIGINT, note_interrupt));
  ProgressBar bar(arguments.quiet);
  share_threads(sizes, arguments.fit.threads, [&](std::size_t i, unsigned threads) {
    double done = 0;
    FitOptions options = options_for(arguments, traces[i]);
    options.threads = threads;
    options.progress = [&](double share) {
      bar.advance((share - std::exchange(done, share)) * static_cast<double>(sizes[i]) / total);
      return !interrupted;
    };
    try {
      job(i, options);
    } catch (const InvalidInput& error) {
      throw InvalidInput(fmt::format("{}: {}", input.sources[i], error.what()));
    } catch (const GaveUp& error) {
      throw GaveUp(fmt::format("{}: {}", input.sources[i], error.what()));
    } catch (const Infeasible& error) {
      throw Infeasible(fmt::format("{}: {}", input.sources[i], error.what()));
    }
    options.progress(1);
  });
  if (interrupted && !arguments.quiet)
    fmt::print(stderr, "\rInterrupted; this is the best so far.\n");
}

const Trace& single_trace(const Input& input, std::string_view command) {
  if (const std::size_t count = input.data.traces.size(); count > 1) {
    throw InvalidInput(fmt::format("{} takes one curve, and the input has {}", command, count));
  }
  return input.data.traces.front();
}

SurfaceOptions surface_options_for(const Arguments& arguments, const FitOptions& options) {
  SurfaceOptions surface = surface_options(options);
  if (!arguments.controls.empty())
    surface.controls = {arguments.controls[0], arguments.controls[1]};
  return surface;
}

InterpolateOptions interpolate_options_for(const Arguments& arguments, const FitOptions& options) {
  return interpolate_options(options, arguments.density, arguments.virtual_knots,
                             arguments.compare_interpolations);
}

Document document_for(const Arguments& arguments, const Input& input) {
  return {.unit = arguments.output.unit.value_or(input.data.unit),
          .y_down = input.data.y_down,
          .scale = input.data.scale,
          .page = input.data.page};
}

void finish(const Arguments& arguments, Input input, std::vector<Delivery> deliveries) {
  std::vector<Points> data;
  for (Trace& trace : input.data.traces) data.push_back(std::move(trace.points));
  for (auto& [paths, document, options] : deliveries) {
    for (std::size_t i = 0; i < data.size(); ++i) {
      (document.surfaces.empty() ? document.splines[i].name : document.surfaces[i].name) =
          input.data.traces[i].name;
      if (i < document.splines.size()) document.splines[i].pen = input.data.traces[i].pen;
    }
    options.data = data;
    if (!arguments.quiet) print_summary(document);
  }
  write_outputs(arguments, deliveries);
}

}  // namespace batten::cli
