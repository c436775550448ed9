#include <fmt/compile.h>

#include <cmath>
#include <span>
#include <utility>

#include "write/output.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

void append_list(std::string& text, std::span<const double> values) {
  text += '[';
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i > 0) text += ", ";
    // "-0" would be read as the integer 0.
    if (values[i] == 0 && std::signbit(values[i])) {
      text += "-0.0";
    } else {
      fmt::format_to(std::back_inserter(text), FMT_COMPILE("{}"), values[i]);
    }
  }
  text += ']';
}

void append_controls(std::string& text, const Points& rows) {
  text += "  \"control_points\": [";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i > 0) text += ", ";
    append_list(text, rows[i]);
  }
  text += "],\n";
}

void append_report(std::string& text, const Report& report) {
  append(
      text,
      R"(  "report": {{"method": {}, "tolerance": {}, "max_error": {}, "rms_error": {}, "seconds": {})",
      json_string(report.method), report.tolerance ? fmt::to_string(*report.tolerance) : "null",
      report.max_error, report.rms_error, report.seconds);
  text += "}\n";
}

void append_spline(std::string& text, const FitResult& result) {
  const Spline& spline = result.spline;
  if (!result.name.empty()) append(text, "  \"name\": {},\n", json_string(result.name));
  append(text, "  \"kind\": \"{}\", \"degree\": {}, \"closed\": {},\n  \"knots\": ",
         spline.kind() == Kind::function ? "function" : "curve", spline.degree(), spline.closed());
  append_list(text, spline.knots());
  text += ",\n";
  append_controls(text, spline.control_points());
  text += "  \"parameters\": ";
  append_list(text, result.parameters);
  text += ",\n";
  append_report(text, result.report);
}

}  // namespace

std::string write_json(const Document& document) {
  std::string text = R"({"format": "batten", "version": 1, )";
  if (document.unit != Unit::none) append(text, R"("units": "{}", )", unit_name(document.unit));
  if (document.y_down) text += R"("y_down": true, )";
  text += "\"splines\": [";
  const char* opening = "{\n";
  for (const FitResult& result : document.splines) {
    text += std::exchange(opening, ", {\n");
    append_spline(text, result);
    text += '}';
  }
  return text + "]}\n";
}

}  // namespace batten
