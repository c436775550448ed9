// Streams a program: a part at a time is scanned for runs, those are fitted on all the threads, and
// the part is written with the ones that became shorter.
#include "rewrite/gcode/program_rewriter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "read/text.hpp"
#include "rewrite/gcode/refit.hpp"
#include "rewrite/rewriters.hpp"
#include "support/parallel.hpp"
#include "support/streams.hpp"
#include "support/strings.hpp"

namespace batten {
namespace gcode {
namespace {

/// A run that crosses from one part to the next gets a joint there, so parts are long. No line may
/// be longer than one.
constexpr std::size_t part_bytes = std::size_t{2} << 20U;

/// The length of the whole lines at the front of `text`. A last CR may be half of a line end.
std::size_t whole_lines_in(std::string_view text) {
  if (text.ends_with('\r')) text.remove_suffix(1);
  return text.find_last_of("\r\n") + 1;
}

}  // namespace

ProgramRewriter::ProgramRewriter(const Survey& survey, const RewriteOptions& options)
    : options_(options),
      unit_(millimetres_in(options.tolerance_unit.value_or(survey.unit)) /
            millimetres_in(survey.unit)),
      finder_(survey, unit_ * options.fit.tolerance.value_or(0)) {
  if (options.tolerance_unit && survey.unit == Unit::none)
    report_.notes.emplace_back("it has neither G20 nor G21, and is taken to be in millimetres");
  if (survey.relative_extrusion)
    report_.notes.emplace_back("E does not rise as a total would, so it is read as relative (M83)");
}

std::string ProgramRewriter::rewrite(std::string_view text, bool is_last) {
  // Zeros may pad the end of a file.
  if (text.substr(0, text.find_last_not_of('\0') + 1).find('\0') != std::string_view::npos)
    throw InvalidInput("this is not G-code as plain text, in ASCII or UTF-8");
  const Batch& batch = finder_.scan(text, is_last);
  std::vector<Refit> refits(batch.stretches.size());
  parallel_for(refits.size(), options_.fit.threads, [&](std::size_t i) {
    refits[i] = refit(batch.cuts_of(batch.stretches[i]), batch.stretches[i], options_.fit);
  });

  std::string output;
  output.reserve(text.size());
  std::size_t copied = 0;
  std::string_view handover;
  for (std::size_t i = 0; i < refits.size(); ++i) {
    const Stretch& stretch = batch.stretches[i];
    const std::span<const Cut> cuts = batch.cuts_of(stretch);
    if (refits[i].obstacle != nullptr) left_[refits[i].obstacle] += cuts.size();
    if (refits[i].text.empty()) continue;
    const auto start = static_cast<std::size_t>(cuts.front().text.begin() - text.begin());
    if (start > copied) output.append(handover).append(text.substr(copied, start - copied));
    output += refits[i].text;
    handover = refits[i].handover;
    copied = static_cast<std::size_t>(cuts.back().text.end() - text.begin());
    moves_saved_ += cuts.size() - refits[i].moves;
    if (std::exchange(last_run_replaced_, stretch.run) != stretch.run) ++report_.replaced;
    report_.max_error =
        std::max(report_.max_error, refits[i].max_error * stretch.modes.scale / unit_);
  }
  output.append(handover).append(text.substr(copied));
  report_.bytes_before += text.size();
  report_.bytes_after += output.size();
  return output;
}

RewriteReport ProgramRewriter::finish() && {
  const FlowWatch& flow = finder_.flow();
  if (const std::optional<std::size_t> line = flow.jump_back(); line && report_.replaced > 0)
    fail_at(*line, "this may jump back among the moves that were replaced, which is not safe");
  report_.curves = finder_.runs();
  report_.segments_before = finder_.cutting_moves();
  report_.segments_after = report_.segments_before - moves_saved_;
  left_.insert(finder_.left().begin(), finder_.left().end());
  for (const auto& [reason, count] : left_)
    report_.notes.push_back(fmt::format("left alone {} {}", counted(count, "move"), reason));
  if (flow.lost()) report_.notes.push_back(fmt::format("left alone all from {}", flow.cause()));
  if (report_.segments_before == 0) report_.notes.emplace_back("it has no cutting moves");
  return std::move(report_);
}

}  // namespace gcode

const char* obstacle_to_gcode(const FitOptions& options) {
  if (!options.tolerance || options.controls || options.rms || options.smoothing)
    return "any goal but a tolerance";
  if (options.method != Method::automatic || options.degree != 3) return "a method or a degree";
  if (options.segments == Segments::beziers || options.segments == Segments::mixed)
    return "segments other than lines and arcs";
  if (options.robust || options.closed == true || !options.start_tangent.empty() ||
      !options.end_tangent.empty())
    return "options that change the path";
  return nullptr;
}

RewriteReport rewrite_gcode(const std::filesystem::path& source,
                            const std::filesystem::path& target, const RewriteOptions& options) {
  if (const double tolerance = options.fit.tolerance.value_or(0);
      !(tolerance > 0 && std::isfinite(tolerance)))
    throw InvalidInput(fmt::format("the tolerance is {}; it must be positive", tolerance));
  InputFile input(source);
  OutputFile output(target);
  std::error_code unknown;
  const auto size = static_cast<double>(std::filesystem::file_size(source, unknown));

  std::string text;
  bool more = input.read(gcode::part_bytes, text);
  gcode::ProgramRewriter rewriter(gcode::survey_program(text), options);
  for (double done = 0;; more = input.read(gcode::part_bytes - text.size(), text)) {
    const std::size_t length = more ? gcode::whole_lines_in(text) : text.size();
    output.write(in_context(source.string(), [&] {
      if (more && length == 0) {
        throw InvalidInput(
            fmt::format("a line is longer than the limit of {} MiB", gcode::part_bytes >> 20U));
      }
      return rewriter.rewrite(std::string_view(text).substr(0, length), !more);
    }));
    text.erase(0, length);
    done += static_cast<double>(length);
    if (options.fit.progress && !options.fit.progress(more ? std::min(done / size, 1.0) : 1))
      throw Cancelled();
    if (!more) break;
  }
  RewriteReport report = in_context(source.string(), [&] { return std::move(rewriter).finish(); });
  output.commit();
  return report;
}

}  // namespace batten
