// The trade-off between size and error, as a table or a plot.
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>
#include <batten/tradeoff.hpp>

#include "write/output.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// Maps values to pixels in proportion to their logarithm.
struct LogAxis {
  double low;
  double high;
  double from;
  double to;

  [[nodiscard]] double pixel(double value) const {
    return std::lerp(from, to, std::log(std::max(value, low) / low) / std::log(high / low));
  }

  /// The powers of ten in the range, and twice and five times each if that is short.
  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> values;
    for (int exponent = static_cast<int>(std::floor(std::log10(low)));
         std::pow(10, exponent) <= high; ++exponent) {
      for (const double factor : {1, 2, 5}) {
        const double value = factor * std::pow(10, exponent);
        if (value >= low && value <= high && (factor == 1 || high < 1e3 * low))
          values.push_back(value);
      }
    }
    return values;
  }
};

std::string plot_of(const Tradeoff& tradeoff) {
  const bool largest = tradeoff.measure == ErrorMeasure::max;
  const auto error = [&](const FrontPoint& point) {
    return std::max(largest ? point.max_error : point.rms_error, 1e-100);
  };
  const auto size = [](const FrontPoint& point) { return static_cast<double>(point.controls); };
  const FrontPoint& first = tradeoff.front.front();
  const FrontPoint& last = tradeoff.front.back();
  const LogAxis x{size(first) / 1.1, size(last) * 1.1, 70, 620};
  const LogAxis y{std::max(error(last), 1e-16 * error(first)) / 1.5, error(first) * 1.5, 350, 20};
  std::string text =
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="640" height="400" viewBox="0 0 640 400" )"
      R"(font-family="sans-serif" font-size="12" text-anchor="middle"><rect width="640" height="400" fill="#fff"/>)"
      "\n";
  for (const double tick : x.ticks()) {
    append(text,
           R"(<path d="M{0:.1f} 20V350" stroke="#e3e6ea"/><text x="{0:.1f}" y="367">{1:g}</text>)"
           "\n",
           x.pixel(tick), tick);
  }
  for (const double tick : y.ticks()) {
    append(
        text,
        R"(<path d="M70 {0:.1f}H620" stroke="#e3e6ea"/><text x="64" y="{0:.1f}" dy="4" text-anchor="end">{1:g}</text>)"
        "\n",
        y.pixel(tick), tick);
  }
  append(
      text,
      R"svg(<text x="345" y="390">control points</text><text transform="translate(16 185) rotate(-90)">{} error</text>)svg"
      "\n",
      largest ? "largest" : "RMS");
  std::string line;
  for (const FrontPoint& point : tradeoff.front) {
    append(line, "{:.1f},{:.1f} ", x.pixel(size(point)), y.pixel(error(point)));
    append(text,
           R"(<circle cx="{:.1f}" cy="{:.1f}" r="3" fill="#1459b8"/>)"
           "\n",
           x.pixel(size(point)), y.pixel(error(point)));
  }
  const FrontPoint& knee = tradeoff.front[tradeoff.knee];
  append(
      text,
      R"(<polyline points="{0}" fill="none" stroke="#1459b8"/><circle cx="{1:.1f}" cy="{2:.1f}" r="7" fill="none" )"
      R"(stroke="#d6336c" stroke-width="2"/><text x="{1:.1f}" y="{2:.1f}" dx="10" dy="-10" text-anchor="start" fill="#d6336c">knee: {3}</text>)",
      line, x.pixel(size(knee)), y.pixel(error(knee)), knee.controls);
  return text + "\n</svg>\n";
}

/// Formats each point with its size, its four errors, and `yes` or `no` for being the knee.
std::vector<std::string> rows_of(const Tradeoff& tradeoff, std::string_view format,
                                 std::string_view yes, std::string_view no) {
  std::vector<std::string> rows;
  for (const FrontPoint& point : tradeoff.front) {
    rows.push_back(fmt::format(fmt::runtime(format), point.controls, point.max_error,
                               point.rms_error, point.relative_max, point.relative_rms,
                               rows.size() == tradeoff.knee ? yes : no));
  }
  return rows;
}

}  // namespace

std::string to_text(const Tradeoff& tradeoff, Format format) {
  if (tradeoff.knee >= tradeoff.front.size()) throw InvalidInput("the knee is not on the front");
  if (format == Format::svg) return plot_of(tradeoff);
  if (format == Format::csv) {
    return fmt::format("controls,max_error,rms_error,relative_max,relative_rms,knee\n{}",
                       fmt::join(rows_of(tradeoff, "{},{},{},{},{},{}\n", "1", "0"), ""));
  }
  if (format == Format::json) {
    const auto rows = rows_of(
        tradeoff,
        R"(  {{"controls": {}, "max_error": {}, "rms_error": {}, "relative_max": {}, "relative_rms": {}, "knee": {}}})",
        "true", "false");
    return fmt::format("{{\"front\": [\n{}\n]}}\n", fmt::join(rows, ",\n"));
  }
  if (format != Format::html) throw InvalidInput("a front is written as CSV, JSON, SVG or HTML");
  const auto rows =
      rows_of(tradeoff, "<tr{5}><td>{0}<td>{1:.4g}<td>{2:.4g}\n", " class=\"knee\"", "");
  return html_page(
      "Error against size",
      fmt::format("{}<table>\n<tr><th>control points<th>largest error<th>RMS error\n{}</table>\n",
                  plot_of(tradeoff), fmt::join(rows, "")));
}

}  // namespace batten
