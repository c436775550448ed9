#include "cli/summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::cli {
namespace {

/// With more curves than this, the rest appear only in the total.
constexpr std::size_t most_listed = 12;

std::string heading(const std::string& name) {
  std::string text;
  for (const char32_t code : printable(name)) append_utf8(code, text);
  return text.empty() ? text : text + ": ";
}

std::string errors_text(const Report& report) {
  return fmt::format("largest error {:.4g}{}, RMS error {:.3g}, {}", report.max_error,
                     report.tolerance ? fmt::format(" (tolerance {:.6g})", *report.tolerance) : "",
                     report.rms_error, duration_text(report.seconds));
}

void print_result(const FitResult& result) {
  const Spline& spline = result.spline;
  const std::string shape =
      spline.kind() == Kind::function
          ? "function"
          : fmt::format("{} {}-D curve", spline.closed() ? "closed" : "open", spline.dimension());
  fmt::print(stderr, "{}{} -> {}, {} ({} of degree {})\n  {}\n", heading(result.name),
             counted(result.parameters.size(), "point"),
             counted(spline.control_points().size(), "control point"),
             counted(spline.corners().size(), "corner"), shape, spline.degree(),
             errors_text(result.report));
}

}  // namespace

std::string duration_text(double seconds) {
  return seconds < 0.9995 ? fmt::format("{:.3g} ms", 1000 * seconds)
                          : fmt::format("{:.1f} s", seconds);
}

void print_summary(const Document& document) {
  const std::vector<FitResult>& results = document.splines;
  std::size_t points = 0;
  std::size_t controls = 0;
  double largest = 0;
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (i < most_listed) print_result(results[i]);
    points += results[i].parameters.size();
    controls += results[i].spline.control_points().size();
    largest = std::max(largest, results[i].report.max_error);
  }
  if (results.size() > most_listed)
    fmt::print(stderr, "... and {} more\n", results.size() - most_listed);
  if (results.size() > 1) {
    fmt::print(stderr, "{} splines: {} points -> {} control points, largest error {:.4g}\n",
               results.size(), points, controls, largest);
  }
}

}  // namespace batten::cli
