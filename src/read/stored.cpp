// Reads batten's own JSON. Unknown keys are ignored, so that later releases can add some.

#include <algorithm>
#include <utility>

#include <batten/document.hpp>

#include "path/path_result.hpp"
#include "read/json.hpp"
#include "read/svg/colour.hpp"
#include "support/files.hpp"
#include "support/names.hpp"
#include "support/unicode.hpp"
#include "write/physical.hpp"

namespace batten {
namespace {

constexpr int newest_version = 2;

int whole_number(const Json& value, std::string_view name) {
  if (!value.is_number_integer() || value < 0 || value > 1'000'000) {
    throw InvalidInput(fmt::format("\"{}\" must be a small whole number", name));
  }
  return value.get<int>();
}

Points points_from(const Json& rows) {
  if (!rows.is_array()) throw InvalidInput("\"control_points\" must be a list of lists");
  Points points;
  for (const Json& row : rows) points.push_back(row.get<std::vector<double>>());
  return points;
}

template <class Value>
std::optional<Value> optional_field(const Json& fields, const char* key) {
  const auto found = fields.find(key);
  if (found == fields.end() || found->is_null()) return {};
  if (std::is_integral_v<Value> && !found->is_number_unsigned()) {
    throw InvalidInput(fmt::format("\"{}\" must be a whole number", key));
  }
  return found->get<Value>();
}

std::vector<std::size_t> rows_from(const Json& fields, const char* key) {
  std::vector<std::size_t> rows;
  for (const Json& row : fields.value(key, Json::array())) {
    if (!row.is_number_unsigned() || row == 0)
      throw InvalidInput(fmt::format("\"{}\" are rows from 1", key));
    rows.push_back(row.get<std::size_t>() - 1);
  }
  return rows;
}

Spline spline_from(const Json& entry) {
  const auto kind = entry.at("kind").get<std::string>();
  if (kind != "curve" && kind != "function")
    throw InvalidInput(fmt::format("the kind {} is unknown", in_quotes(kind)));
  Spline spline(whole_number(entry.at("degree"), "degree"),
                entry.at("knots").get<std::vector<double>>(),
                points_from(entry.at("control_points")), entry.value("closed", false));
  if ((kind == "function") != (spline.kind() == Kind::function)) {
    throw InvalidInput(
        fmt::format("a {} cannot have control points of {} coordinates", kind, spline.dimension()));
  }
  if (entry.contains("log"))
    spline = spline.on_axes(value_named(log_names, "\"log\"", entry["log"].get<std::string>()));
  return spline;
}

Report report_from(const Json& entry) {
  Report report;
  const Json fields = entry.value("report", Json::object());
  report.method = fields.value("method", report.method);
  report.tolerance = optional_field<double>(fields, "tolerance");
  report.max_error = fields.value("max_error", 0.0);
  report.rms_error = fields.value("rms_error", 0.0);
  report.seconds = fields.value("seconds", 0.0);
  report.slack = optional_field<double>(fields, "slack");
  report.stray = optional_field<double>(fields, "stray");
  report.noise = optional_field<double>(fields, "noise");
  report.smoothing = optional_field<double>(fields, "smoothing");
  report.repair_knots = optional_field<std::size_t>(fields, "repair_knots");
  report.choice = fields.value("choice", "");
  report.notes = fields.value("notes", report.notes);
  if (fields.contains("standard_error"))
    report.standard_error = spline_from(fields["standard_error"]);
  report.outliers = rows_from(fields, "outliers");
  report.rounded = rows_from(fields, "rounded");
  if (fields.contains("deviations")) {
    report.fairness = {fields["deviations"].get<std::vector<double>>(),
                       fields.value("bending_energy", 0.0),
                       optional_field<std::size_t>(fields, "inflections").value_or(0),
                       optional_field<std::size_t>(fields, "loops").value_or(0)};
  }
  return report;
}

void add_surface(const Json& entry, Document& document) {
  const Json& degree = entry.at("degree");
  const Points heights = points_from(entry.at("control_points"));
  Surface surface({whole_number(degree.at(0), "degree"), whole_number(degree.at(1), "degree")},
                  entry.at("knots").get<std::array<std::vector<double>, 2>>(), heights.values());
  if (heights.size() != surface.controls()[0]) {
    throw InvalidInput("\"control_points\" must have a row for each control point along x");
  }
  document.surfaces.push_back({std::move(surface), report_from(entry), entry.value("name", "")});
}

SegmentPath::Place place_from(const Json& entry, const char* key, std::size_t dimension) {
  const auto values = entry.at(key).get<std::vector<double>>();
  SegmentPath::Place place{};
  if (values.size() != dimension || dimension > place.size())
    throw InvalidInput(
        fmt::format("\"{}\" must have 2 or 3 coordinates, as many as the start", key));
  std::ranges::copy(values, place.begin());
  return place;
}

SegmentPath::Segment segment_from(const Json& entry, std::size_t dimension) {
  const auto type = entry.at("type").get<std::string>();
  if (type == "line") return SegmentPath::Line{place_from(entry, "end", dimension)};
  if (type == "arc") {
    return SegmentPath::Arc{place_from(entry, "end", dimension),
                            place_from(entry, "centre", dimension), entry.at("sweep").get<double>(),
                            value_named(plane_names, "the plane", entry.value("plane", "xy"))};
  }
  if (type != "spline")
    throw InvalidInput(fmt::format("the segment {} is unknown", in_quotes(type)));
  return Spline(whole_number(entry.at("degree"), "degree"),
                entry.at("knots").get<std::vector<double>>(),
                points_from(entry.at("control_points")));
}

Pen pen_from(const Json& entry) {
  Pen pen{entry.value("layer", "")};
  if (const std::string colour = entry.value("colour", ""); !colour.empty()) {
    pen.colour = svg::parse_colour(colour);
    if (!pen.colour) throw InvalidInput(fmt::format("{} is not a colour", in_quotes(colour)));
  }
  return pen;
}

void add_path(const Json& entry, Document& document) {
  const std::size_t dimension = entry.at("start").size();
  std::vector<SegmentPath::Segment> segments;
  for (const Json& segment : entry.at("segments"))
    segments.push_back(segment_from(segment, dimension));
  SegmentPath path(dimension, place_from(entry, "start", dimension), std::move(segments),
                   entry.value("closed", false));
  document.splines.push_back(path_result(
      std::move(path), entry.value("parameters", std::vector<double>()), report_from(entry)));
  document.splines.back().name = entry.value("name", "");
  document.splines.back().pen = pen_from(entry);
}

void add_patch(const Json& entry, Document& document) {
  const Json& degree = entry.at("degree");
  const Json& lines = entry.at("control_points");
  Points controls;
  for (const Json& line : lines) {
    if (line.size() != lines.front().size())
      throw InvalidInput("the lines of \"control_points\" differ in length");
    for (const Json& point : line) controls.push_back(point.get<std::vector<double>>());
  }
  std::vector<Spline> trims;
  for (const Json& trim : entry.value("trims", Json::array())) {
    trims.emplace_back(whole_number(trim.at("degree"), "degree"),
                       trim.at("knots").get<std::vector<double>>(),
                       points_from(trim.at("control_points")), true);
  }
  PatchResult result{{{whole_number(degree.at(0), "degree"), whole_number(degree.at(1), "degree")},
                      entry.at("knots").get<std::array<std::vector<double>, 2>>(),
                      std::move(controls),
                      entry.value("closed", std::array<bool, 2>{}),
                      std::move(trims)},
                     {},
                     report_from(entry),
                     entry.value("name", "")};
  if (lines.size() != result.patch.controls()[0])
    throw InvalidInput("\"control_points\" must have a line for each control point along u");
  if (entry.contains("parameters")) result.parameters = points_from(entry["parameters"]);
  if (!result.parameters.empty() && result.parameters.dimension() != 2)
    throw InvalidInput("\"parameters\" must be pairs (u, v)");
  document.patches.push_back(std::move(result));
}

void add_spline(const Json& entry, Document& document) {
  const auto kind = entry.at("kind").get<std::string>();
  if (kind == "surface") return add_surface(entry, document);
  if (kind == "patch") return add_patch(entry, document);
  if (kind == "path") return add_path(entry, document);
  document.splines.push_back({spline_from(entry), entry.value("parameters", std::vector<double>()),
                              report_from(entry), entry.value("name", "")});
  document.splines.back().pen = pen_from(entry);
}

Document document_from(const Json& root) {
  if (!root.is_object() || root.value("format", Json()) != "batten") {
    throw InvalidInput("this is not a file of splines from batten");
  }
  if (const int version = whole_number(root.at("version"), "version");
      version < 1 || version > newest_version) {
    throw InvalidInput(fmt::format("the format is version {}, and this batten reads up to {}",
                                   version, newest_version));
  }
  Document document;
  document.unit = unit_named(root.value("units", "none"));
  document.y_down = root.value("y_down", false);
  document.scale = optional_field<double>(root, "scale");
  if (const auto page = optional_field<std::array<double, 4>>(root, "page"))
    document.page = {(*page)[0], (*page)[1], (*page)[2], (*page)[3]};
  check_measure(document);
  std::size_t number = 0;
  for (const Json& entry : root.at("splines")) {
    in_context(fmt::format("spline {}", ++number), [&] { add_spline(entry, document); });
  }
  if (number == 0) throw InvalidInput("there are no splines in the file");
  return document;
}

}  // namespace

Document parse_document(std::string bytes, std::string_view name) {
  return in_context(name, [&] { return with_json(decode_text(std::move(bytes)), document_from); });
}

Document load(const std::filesystem::path& file) {
  return parse_document(read_file(file), file.string());
}

}  // namespace batten
