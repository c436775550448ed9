// What the user should know about a file that is being written.
#include <fmt/format.h>

#include <algorithm>

#include "write/geometry.hpp"
#include "write/patch/patch_mesh.hpp"
#include "write/physical.hpp"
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

void add_machine_notes(const Document& document, const WriteOptions& options,
                       std::vector<std::string>& notes) {
  const std::vector<FitResult>& results = document.splines;
  if (std::ranges::any_of(results, [&](const FitResult& r) { return needs_g5(r, options); })) {
    notes.emplace_back(
        "this G-code has G5 splines, which GRBL, Klipper and many other controllers lack; --arcs "
        "writes lines and arcs instead");
  }
  const bool has_z = options.safe_z || std::ranges::any_of(results, [](const FitResult& r) {
                       return r.spline.dimension() == 3;
                     });
  if (!has_z && (results.size() > 1 || options.plunge_feed)) {
    notes.emplace_back(
        "this G-code has no Z, so the tool neither lifts between paths nor plunges; --safe-z gives "
        "it a height of travel");
  }
}

}  // namespace

std::vector<std::string> notes_on(const Document& document, Format format,
                                  const WriteOptions& options) {
  if (const auto physical = PhysicalDocument::of(document, format, options))
    return notes_on(physical->document(), format, physical->options());
  std::optional<std::string> excess;
  for (const FitResult& result : document.splines) {
    if (!excess) excess = note_on_excess(result, result.spline.degree(), format, options);
  }
  for (const SurfaceResult& result : document.surfaces) {
    if (!excess) excess = note_on_excess(result, result.surface.degree()[0], format, options);
  }
  for (const PatchResult& result : document.patches) {
    if (!excess) excess = note_on_excess(result, result.patch.degree()[0], format, options);
  }
  std::vector<std::string> notes;
  if (excess) notes.push_back(*excess);
  if (format == Format::gcode) add_machine_notes(document, options, notes);
  if (format == Format::dxf && std::ranges::any_of(document.splines, [](const FitResult& r) {
        return r.spline.degree() > 3;
      })) {
    notes.emplace_back("LibreCAD and Inkscape drop splines of degree 4 and 5; they take degree 3");
  }
  return notes;
}

}  // namespace batten
