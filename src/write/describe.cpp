#include "write/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "spline/log_axes.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

/// Longer lists are cut short here, and are whole in the JSON.
constexpr std::size_t most_listed = 20;

template <class Value, class Text>
std::string listed_with(const std::vector<Value>& values, const Text& text) {
  std::vector<std::string> items;
  for (std::size_t i = 0; i < std::min(values.size(), most_listed); ++i)
    items.push_back(text(values[i]));
  return fmt::format("{}{}", fmt::join(items, ", "), values.size() > most_listed ? ", ..." : "");
}

std::vector<std::string> describe(std::string size, const Report& report) {
  std::vector<std::string> lines{std::move(size)};
  lines.push_back(
      fmt::format("largest error {:.4g}{}, RMS error {:.3g}, {}", report.max_error,
                  report.tolerance ? fmt::format(" (tolerance {:.6g})", *report.tolerance) : "",
                  report.rms_error, duration_text(report.seconds)));
  if (report.stray)
    lines.push_back(fmt::format("between the points it strays by up to {:.3g}", *report.stray));
  if (report.noise) lines.push_back(fmt::format("estimated noise {:.3g}", *report.noise));
  if (!report.choice.empty()) lines.push_back(report.choice);
  if (report.smoothing > 0)
    lines.push_back(fmt::format("smoothing {:.4g}", report.smoothing.value_or(0)));
  if (report.repair_knots)
    lines.push_back(fmt::format("repair added {}", counted(*report.repair_knots, "knot")));
  if (!report.outliers.empty()) {
    lines.push_back(fmt::format(
        "left out {}: rows {}", counted(report.outliers.size(), "outlier"),
        listed_with(report.outliers, [](std::size_t row) { return std::to_string(row + 1); })));
  }
  if (!report.rounded.empty()) {
    lines.push_back(fmt::format(
        "took the sharp turn for a round end at {} {}", report.rounded.size() > 1 ? "rows" : "row",
        listed_with(report.rounded, [](std::size_t row) { return std::to_string(row + 1); })));
  }
  if (const std::optional<Fairness>& fairness = report.fairness;
      fairness && !fairness->deviations.empty()) {
    lines.push_back(fmt::format(
        "deviation from the chords at most {:.4g}: {}", std::ranges::max(fairness->deviations),
        listed_with(fairness->deviations, [](double d) { return fmt::format("{:.3g}", d); })));
    lines.push_back(fmt::format("bending energy {:.4g}, {}, {}", fairness->bending_energy,
                                counted(fairness->inflections, "inflection"),
                                counted(fairness->loops, "loop")));
  }
  for (const std::string& note : report.notes) lines.push_back("note: " + note);
  return lines;
}

const char* axes_text(LogAxes axes) {
  if (!has_log_y(axes)) return has_log_x(axes) ? " in log x" : "";
  return has_log_x(axes) ? " in log x and log y; errors are relative"
                         : " in log y; errors are relative";
}

std::string size_of_path(const SegmentPath& path, std::size_t points) {
  std::array<std::size_t, 3> counts{};
  for (const SegmentPath::Segment& segment : path.segments()) ++counts.at(segment.index());
  return fmt::format("{} -> {}, {}{}, {} ({} {}-D path)", counted(points, "point"),
                     counted(counts[0], "line"), counted(counts[1], "arc"),
                     counts[2] > 0 ? ", " + counted(counts[2], "spline") : "",
                     counted(path.corners().size(), "sharp joint"),
                     path.closed() ? "closed" : "open", path.dimension());
}

}  // namespace

std::string duration_text(double seconds) {
  return seconds < 0.9995 ? fmt::format("{:.3g} ms", 1000 * seconds)
                          : fmt::format("{:.1f} s", seconds);
}

std::vector<std::string> describe(const FitResult& result) {
  if (result.path)
    return describe(size_of_path(*result.path, result.parameters.size()), result.report);
  const Spline& spline = result.spline;
  const std::string shape =
      spline.kind() == Kind::function
          ? fmt::format("{}function", spline.closed() ? "periodic " : "")
          : fmt::format("{} {}-D curve", spline.closed() ? "closed" : "open", spline.dimension());
  return describe(
      fmt::format("{} -> {}, {} ({} of degree {}{})", counted(result.parameters.size(), "point"),
                  counted(spline.control_points().size(), "control point"),
                  counted(spline.corners().size(), "corner"), shape, spline.degree(),
                  axes_text(spline.log_axes())),
      result.report);
}

std::vector<std::string> describe(const PatchResult& result) {
  const Patch& patch = result.patch;
  // The wrapped control points of a closed direction count once.
  std::array size = patch.controls();
  for (std::size_t a = 0; a < 2; ++a) {
    const std::vector<double>& knots = patch.knots()[a];
    if (patch.closed()[a] && knots.front() < patch.range(a)[0])
      size[a] -= static_cast<std::size_t>(patch.degree()[a]);
  }
  return describe(
      fmt::format("{} -> {} x {} = {} control points ({}{} of degree {})",
                  counted(result.parameters.size(), "point"), size[0], size[1], size[0] * size[1],
                  patch.trims().empty() ? "" : "trimmed ",
                  patch.closed()[0] || patch.closed()[1] ? "tube" : "sheet", patch.degree()[0]),
      result.report);
}

std::vector<std::string> describe(const SurfaceResult& result) {
  const auto [nx, ny] = result.surface.controls();
  return describe(fmt::format("{} x {} = {} control points (surface of degree {})", nx, ny, nx * ny,
                              result.surface.degree()[0]),
                  result.report);
}

}  // namespace batten
