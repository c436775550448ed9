#include "cli/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "support/unicode.hpp"
#include "write/describe.hpp"

namespace batten::cli {
namespace {

/// With more curves than this, the rest appear only in the total.
constexpr std::size_t most_listed = 12;

template <class Result>
void print_result(const Result& result) {
  std::string name;
  for (const char32_t code : printable(result.name)) append_utf8(code, name);
  fmt::print(stderr, "{}{}{}\n", name, name.empty() ? "" : ": ",
             fmt::join(describe(result), "\n  "));
}

}  // namespace

void print_summary(const Document& document) {
  for (const SurfaceResult& result : document.surfaces) print_result(result);
  for (const PatchResult& result : document.patches) print_result(result);
  const std::vector<FitResult>& results = document.splines;
  std::size_t points = 0;
  std::size_t size = 0;
  double largest = 0;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const FitResult& result = results[i];
    if (i < most_listed) print_result(result);
    points += result.parameters.size();
    size += result.path ? result.path->segments().size() : result.spline.control_points().size();
    largest = std::max(largest, result.report.max_error);
  }
  if (results.size() > most_listed)
    fmt::print(stderr, "... and {} more\n", results.size() - most_listed);
  if (results.size() > 1) {
    fmt::print(stderr, "{} {}: {} points -> {} {}, largest error {:.4g}\n", results.size(),
               results[0].path ? "paths" : "splines", points, size,
               results[0].path ? "segments" : "control points", largest);
  }
}

}  // namespace batten::cli
