#include "cli/batch.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "cli/output.hpp"
#include "cli/progress_bar.hpp"
#include "cli/summary.hpp"
#include "support/parallel.hpp"

namespace batten::cli {

Document fit_all(const Arguments& arguments, const Input& input, const Fitter& fitter) {
  const std::vector<Trace>& traces = input.data.traces;
  std::vector<std::size_t> sizes;
  double total = 0;
  for (const Trace& trace : traces)
    total += static_cast<double>(sizes.emplace_back(trace.points.size()));

  std::vector<std::optional<FitResult>> results(traces.size());
  ProgressBar bar(arguments.quiet);
  share_threads(sizes, arguments.fit.threads, [&](std::size_t i, unsigned threads) {
    double done = 0;
    const Progress progress = [&](double share) {
      bar.advance((share - std::exchange(done, share)) * static_cast<double>(sizes[i]) / total);
      return true;
    };
    try {
      results[i] = fitter(traces[i], threads, progress);
    } catch (const InvalidInput& error) {
      throw InvalidInput(fmt::format("{}: {}", input.sources[i], error.what()));
    } catch (const Infeasible& error) {
      throw Infeasible(fmt::format("{}: {}", input.sources[i], error.what()));
    }
    progress(1);
  });

  Document document;
  document.unit = arguments.output.unit.value_or(input.data.unit);
  document.y_down = input.data.y_down;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    document.splines.push_back(std::move(results[i].value()));
    document.splines.back().name = traces[i].name;
  }
  return document;
}

FitOptions options_for(const Arguments& arguments, const Trace& trace) {
  FitOptions options = arguments.fit;
  const InputArguments& input = arguments.input;
  options.kind = input.function ? Kind::function : Kind::curve;
  options.closed = input.closed || input.function ? input.closed : trace.closed;
  options.polyline |= trace.polyline;
  if (input.parameter_column) options.parameters = trace.extras.front();
  return options;
}

void finish(const Arguments& arguments, Input input, const Document& document,
            WriteOptions options) {
  std::vector<Points> data;
  for (Trace& trace : input.data.traces) data.push_back(std::move(trace.points));
  options.data = data;
  if (!arguments.quiet) print_summary(document);
  write_outputs(arguments, document, options);
}

}  // namespace batten::cli
