#include "cli/rewrite_command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <batten/rewrite.hpp>

#include "cli/output.hpp"
#include "cli/paths.hpp"
#include "cli/progress_bar.hpp"
#include "rewrite/rewriters.hpp"
#include "support/strings.hpp"

namespace batten::cli {
namespace {

RewriteOptions rewrite_options(const Arguments& arguments) {
  RewriteOptions options{.fit = arguments.fit, .read = arguments.input.read};
  options.fit.closed = arguments.input.closed;
  if (!arguments.controls.empty()) options.fit.controls = arguments.controls.front();
  if (arguments.tolerance_unit != Unit::none) options.tolerance_unit = arguments.tolerance_unit;
  return options;
}

/// What in the call asks for a new file rather than the old one with new curves, or null.
const char* obstacle_in(const Arguments& arguments) {
  const InputArguments& input = arguments.input;
  const WriteOptions& write = arguments.output.write;
  if (input.files.size() > 1) return "several inputs";
  if (input.function || input.surface || input.patch || input.unordered ||
      !input.read.columns.empty())
    return "another reading of its points";
  if (input.parameter_column || input.weight_column || input.tolerance_column)
    return "options for single rows";
  if (arguments.output.unit || write.annotate) return "--units or --annotate";
  return obstacle_to_rewriting(path_named(input.files.front()), rewrite_options(arguments).fit);
}

void print_report(const Arguments& arguments, const std::string& target,
                  const RewriteReport& report) {
  for (const std::string& note : report.notes)
    fmt::print(stderr, "{}: {}\n", arguments.input.files.front(), note);
  const WriteOptions& write = arguments.output.write;
  if (write.feed != WriteOptions().feed || write.safe_z || write.plunge_feed)
    fmt::print(stderr, "{}: the feeds and heights are those of the source\n", target);
  fmt::print(stderr,
             "{}: replaced {} of {}: {} -> {} segments, {} -> {} bytes, largest error {:.4g}\n",
             target, report.replaced, counted(report.curves, "curve"), report.segments_before,
             report.segments_after, report.bytes_before, report.bytes_after, report.max_error);
}

void rewrite_into(const Arguments& arguments, const std::string& target) {
  RewriteReport report;
  {
    ProgressBar bar(arguments.quiet);
    RewriteOptions options = rewrite_options(arguments);
    double done = 0;
    options.fit.progress = [&](double share) {
      bar.advance(share - std::exchange(done, share));
      return true;
    };
    report = rewrite(path_named(arguments.input.files.front()), path_named(target), options);
  }
  if (!arguments.quiet) print_report(arguments, target, report);
}

}  // namespace

bool rewrite_outputs(const Arguments& arguments) {
  const std::string& source = arguments.input.files.front();
  Paths targets;
  Paths others;
  for (const std::string& path : arguments.output.files)
    (can_rewrite(path_named(source), path_named(path)) ? targets : others).push_back(path);
  if (targets.empty()) return false;
  if (const char* obstacle = obstacle_in(arguments)) {
    if (!arguments.quiet) {
      fmt::print(stderr, "{}: with {}, this is a new file that has only the curves of its source\n",
                 targets.front(), obstacle);
    }
    return false;
  }
  for (const std::string& target : targets) check_place(arguments, target);
  if (!others.empty()) {
    Arguments rest = arguments;
    rest.output.files = others;
    run_fit(rest);
  }
  for (const std::string& target : targets) rewrite_into(arguments, target);
  return true;
}

}  // namespace batten::cli
