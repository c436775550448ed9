#include <fmt/format.h>

#include <algorithm>

#include "cli/batch.hpp"
#include "cli/output.hpp"
#include "cli/paths.hpp"
#include "write/output.hpp"

namespace batten::cli {
namespace {

std::string front_table_of(const Tradeoff& tradeoff) {
  std::string text = "control points  largest error      RMS error\n";
  for (std::size_t i = 0; i < tradeoff.front.size(); ++i) {
    const FrontPoint& point = tradeoff.front[i];
    append(text, "{:14}{:15.4}{:15.4}{}\n", point.controls, point.max_error, point.rms_error,
           i == tradeoff.knee ? "  <- knee" : "");
  }
  return text;
}

std::size_t picked_point(const Tradeoff& tradeoff, std::optional<std::size_t> controls) {
  if (!controls) return tradeoff.knee;
  const auto beyond =
      std::ranges::upper_bound(tradeoff.front, *controls, {}, &FrontPoint::controls);
  if (beyond == tradeoff.front.begin())
    throw Infeasible(fmt::format("--pick is {}, and the front starts at {} control points",
                                 *controls, beyond->controls));
  return static_cast<std::size_t>(beyond - tradeoff.front.begin()) - 1;
}

}  // namespace

void run_tradeoff(const Arguments& arguments) {
  const TradeoffArguments& own = arguments.tradeoff;
  const std::vector<std::string>& files = arguments.output.files;
  check_outputs(arguments, files);
  check_outputs(arguments, own.save);
  if (own.pick && own.save.empty()) throw InvalidInput("--pick needs --save");
  const Input input = read_input(arguments);
  const Trace& trace = single_trace(input, "tradeoff");
  Tradeoff front;
  for_each_trace(arguments, input, [&](std::size_t /*index*/, const FitOptions& options) {
    front = arguments.input.surface
                ? tradeoff(trace.points, surface_options_for(arguments, options), own.limits)
                : tradeoff(trace.points, options, own.limits);
  });

  if (!front.note.empty() && !arguments.quiet) fmt::print(stderr, "{}\n", front.note);
  const std::size_t pick = picked_point(front, own.pick);
  Document document = document_for(arguments, input);
  if (arguments.input.surface) {
    document.surfaces.push_back(
        {front.fits.surfaces[pick].surface, front.fits.surfaces[pick].report, trace.name});
  } else {
    document.splines.emplace_back(front.fits.splines[pick]).name = trace.name;
    document.splines.back().pen = trace.pen;
  }
  WriteOptions options = arguments.output.write;
  options.data = {&trace.points, 1};
  std::vector<FileText> texts = texts_of(own.save, document, options);
  for (const std::string& file : files)
    texts.push_back({path_named(file), to_text(front, format_for(file))});
  if (std::ranges::count(texts, "-", &FileText::path) == 0)
    texts.push_back({"-", front_table_of(front)});
  deliver(std::move(texts));
  print_notes(arguments, own.save, document, options);
}

}  // namespace batten::cli
