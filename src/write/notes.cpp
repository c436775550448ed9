// What the user should know about a file that is being written.
#include <fmt/format.h>

#include "write/geometry.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// A mesh, or an allowance of the user's, may go beyond the slack of a result.
template <class Result>
std::optional<std::string> note_on_excess(const Result& result, int degree, Format format,
                                          const WriteOptions& options) {
  const Report& report = result.report;
  if (!report.tolerance || !approximates(format, options, degree)) return {};
  const double excess = allowance_for(result, options) - report.slack.value_or(0);
  if (excess <= 0) return {};
  return fmt::format(
      "this format approximates, so its error may reach {:.4g}; to keep the tolerance, fit with -o "
      "in this format, or with a reserve",
      *report.tolerance + excess);
}

}  // namespace

std::vector<std::string> notes_on(const Document& document, Format format,
                                  const WriteOptions& options) {
  std::optional<std::string> excess;
  for (const FitResult& result : document.splines) {
    if (!excess) excess = note_on_excess(result, result.spline.degree(), format, options);
  }
  for (const SurfaceResult& result : document.surfaces) {
    if (!excess) excess = note_on_excess(result, result.surface.degree()[0], format, options);
  }
  return excess ? std::vector{*excess} : std::vector<std::string>();
}

}  // namespace batten
