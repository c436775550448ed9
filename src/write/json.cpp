// The stored format. A file is of version 1 unless it holds what a reader of that would misread.
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "support/names.hpp"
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
      append_number(text, values[i]);
    }
  }
  text += ']';
}

void append_table(std::string& text, std::span<const double> values, std::size_t width) {
  text += '[';
  for (std::size_t first = 0; first < values.size(); first += width) {
    if (first > 0) text += ", ";
    append_list(text, values.subspan(first, width));
  }
  text += ']';
}

void append_controls(std::string& text, std::span<const double> values, std::size_t width) {
  text += ",\n  \"control_points\": ";
  append_table(text, values, width);
  text += ",\n";
}

/// Rows are stored from 1, and an empty list not at all.
void append_rows(std::string& text, std::string_view key, std::vector<std::size_t> rows) {
  for (std::size_t& row : rows) ++row;
  if (!rows.empty()) append(text, R"(, "{}": [{}])", key, fmt::join(rows, ", "));
}

void append_spline(std::string& text, const Spline& spline) {
  if (spline.log_axes() != LogAxes::none)
    append(text, "  \"log\": \"{}\",\n", name_of(log_names, spline.log_axes()));
  append(text, "  \"kind\": \"{}\", \"degree\": {}, \"closed\": {},\n  \"knots\": ",
         spline.kind() == Kind::function ? "function" : "curve", spline.degree(), spline.closed());
  append_list(text, spline.knots());
  append_controls(text, spline.control_points().values(), spline.dimension());
}

void append_report(std::string& text, const Report& report) {
  append(
      text,
      R"(  "report": {{"method": {}, "tolerance": {}, "max_error": {}, "rms_error": {}, "seconds": {})",
      json_string(report.method), report.tolerance ? fmt::format("{}", *report.tolerance) : "null",
      report.max_error, report.rms_error, report.seconds);
  if (report.slack) append(text, R"(, "slack": {})", *report.slack);
  if (report.stray) append(text, R"(, "stray": {})", *report.stray);
  if (report.noise) append(text, R"(, "noise": {})", *report.noise);
  if (report.smoothing) append(text, R"(, "smoothing": {})", *report.smoothing);
  if (report.repair_knots) append(text, R"(, "repair_knots": {})", *report.repair_knots);
  if (!report.choice.empty()) append(text, R"(, "choice": {})", json_string(report.choice));
  for (std::size_t k = 0; k < report.notes.size(); ++k) {
    append(text, "{}{}{}", k == 0 ? R"(, "notes": [)" : ", ", json_string(report.notes[k]),
           k + 1 == report.notes.size() ? "]" : "");
  }
  if (report.standard_error) {
    text += ", \"standard_error\": {\n";
    append_spline(text, *report.standard_error);
    // In the place of the comma and the line break that end a spline.
    text.replace(text.size() - 2, 2, "}");
  }
  append_rows(text, "outliers", report.outliers);
  append_rows(text, "rounded", report.rounded);
  if (const std::optional<Fairness>& fairness = report.fairness) {
    append(text, R"(, "bending_energy": {}, "inflections": {}, "loops": {}, "deviations": )",
           fairness->bending_energy, fairness->inflections, fairness->loops);
    append_list(text, fairness->deviations);
  }
  text += "}\n";
}

void append_segment(std::string& text, const SegmentPath::Segment& segment, std::size_t dimension) {
  if (const auto* line = std::get_if<SegmentPath::Line>(&segment)) {
    text += R"({"type": "line", "end": )";
    append_list(text, std::span(line->end).first(dimension));
  } else if (const auto* arc = std::get_if<SegmentPath::Arc>(&segment)) {
    text += R"({"type": "arc", "end": )";
    append_list(text, std::span(arc->end).first(dimension));
    text += R"(, "centre": )";
    append_list(text, std::span(arc->centre).first(dimension));
    append(text, R"(, "sweep": {}, "plane": "{}")", arc->sweep, name_of(plane_names, arc->plane));
  } else {
    const auto& spline = std::get<Spline>(segment);
    text += R"({"type": "spline", "knots": )";
    append_list(text, spline.knots());
    append_controls(text, spline.control_points().values(), dimension);
    text += R"(  "degree": 3)";
  }
  text += '}';
}

void append_path(std::string& text, const SegmentPath& path) {
  append(text, R"(  "kind": "path", "closed": {}, "start": )", path.closed());
  append_list(text, std::span<const double>(path.joint(0)).first(path.dimension()));
  const char* separator = ", \"segments\": [\n  ";
  for (const SegmentPath::Segment& segment : path.segments()) {
    text += std::exchange(separator, ",\n  ");
    append_segment(text, segment, path.dimension());
  }
  text += "],\n";
}

void append_shape(std::string& text, const FitResult& result) {
  const Pen& pen = result.pen;
  if (!pen.layer.empty()) append(text, "  \"layer\": {},\n", json_string(pen.layer));
  if (pen.colour) append(text, "  \"colour\": \"#{:06x}\",\n", *pen.colour & 0xFFFFFFU);
  result.path ? append_path(text, *result.path) : append_spline(text, result.spline);
  text += "  \"parameters\": ";
  append_list(text, result.parameters);
  text += ",\n";
}

void append_shape(std::string& text, const SurfaceResult& result) {
  const Surface& surface = result.surface;
  append(text, "  \"kind\": \"surface\", \"degree\": [{}], \"closed\": false,\n  \"knots\": [",
         fmt::join(surface.degree(), ", "));
  append_list(text, surface.knots()[0]);
  text += ", ";
  append_list(text, surface.knots()[1]);
  text += ']';
  append_controls(text, surface.heights(), surface.controls()[1]);
}

void append_shape(std::string& text, const PatchResult& result) {
  const Patch& patch = result.patch;
  append(text, "  \"kind\": \"patch\", \"degree\": [{}], \"closed\": [{}],\n  \"knots\": [",
         fmt::join(patch.degree(), ", "), fmt::join(patch.closed(), ", "));
  append_list(text, patch.knots()[0]);
  text += ", ";
  append_list(text, patch.knots()[1]);
  text += "],\n  \"control_points\": [";
  const std::size_t line = 3 * patch.controls()[1];
  for (std::size_t i = 0; i < patch.controls()[0]; ++i) {
    if (i > 0) text += ", ";
    append_table(text, std::span(patch.control_points().values()).subspan(i * line, line), 3);
  }
  text += "],\n  \"trims\": [";
  for (const Spline& trim : patch.trims()) {
    append(text, R"({}{{"knots": )", &trim == patch.trims().data() ? "" : ", ");
    append_list(text, trim.knots());
    append_controls(text, trim.control_points().values(), 2);
    append(text, R"(  "degree": {}}})", trim.degree());
  }
  text += "],\n  \"parameters\": ";
  append_table(text, result.parameters.values(), 2);
  text += ",\n";
}

int least_version(const Document& document) {
  const bool newer = std::ranges::any_of(document.splines, [](const FitResult& result) {
    return result.path || result.spline.log_axes() != LogAxes::none;
  });
  return newer || document.scale || !document.patches.empty() ? 2 : 1;
}

}  // namespace

std::string write_json(const Document& document) {
  std::string text =
      fmt::format(R"({{"format": "batten", "version": {}, )", least_version(document));
  if (document.unit != Unit::none) append(text, R"("units": "{}", )", unit_name(document.unit));
  if (document.y_down) text += R"("y_down": true, )";
  if (document.scale) append(text, R"("scale": {}, )", *document.scale);
  if (const std::optional<Page>& page = document.page) {
    text += R"("page": )";
    append_list(text, std::array{page->x, page->y, page->width, page->height});
    text += ", ";
  }
  text += "\"splines\": [";
  const char* opening = "{\n";
  const auto append_result = [&](const auto& result) {
    text += std::exchange(opening, ", {\n");
    if (!result.name.empty()) append(text, "  \"name\": {},\n", json_string(result.name));
    append_shape(text, result);
    append_report(text, result.report);
    text += '}';
  };
  for (const FitResult& result : document.splines) append_result(result);
  for (const SurfaceResult& result : document.surfaces) append_result(result);
  for (const PatchResult& result : document.patches) append_result(result);
  return text + "]}\n";
}

}  // namespace batten
