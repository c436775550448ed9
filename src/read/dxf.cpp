// POLYLINE and LWPOLYLINE entities of an ASCII DXF. The file is a list of pairs of lines, a group
// code and a value, and the code 0 starts each record.
#include <cmath>
#include <vector>

#include "read/drawing.hpp"
#include "read/formats.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"
#include "write/cad.hpp"

namespace batten {
namespace {

constexpr unsigned closed_flag = 1;
constexpr unsigned spatial_flag = 8;
constexpr unsigned mesh_flags = 16U | 64U;
/// On a vertex: it belongs to the frame of a spline-fitted polyline, not to the line.
constexpr unsigned frame_flag = 16;

struct Group {
  int code;
  std::string_view value;
  std::size_t line;

  [[nodiscard]] double number() const {
    const std::optional<double> parsed = parse_number(value);
    if (!parsed || !std::isfinite(*parsed)) fail_at(line, "{} is not a number", in_quotes(value));
    return *parsed;
  }
  [[nodiscard]] unsigned flags() const {
    return static_cast<unsigned>(std::clamp(number(), 0.0, 65535.0));
  }
};

/// Steps through the records.
class Records {
 public:
  explicit Records(std::string_view text) : lines_(text), ahead_(next_group()) {}

  bool next() {
    groups.clear();
    if (!ahead_ || type == "EOF") return false;
    type = ahead_->value;
    if (type == "EOF") return true;
    for (ahead_ = next_group(); ahead_ && ahead_->code != 0; ahead_ = next_group()) {
      groups.push_back(*ahead_);
    }
    return true;
  }

  std::string_view type;
  std::vector<Group> groups;

 private:
  std::optional<Group> next_group() {
    if (!lines_.next()) return {};
    const std::string_view code = trim(lines_.line());
    const std::optional<double> number = parse_number(code);
    if (!number || !(std::abs(*number) < 10000)) {
      fail_at(lines_.number(), "{} is not a DXF group code", in_quotes(code));
    }
    if (!lines_.next()) return {};
    return Group{static_cast<int>(*number), trim(lines_.line()), lines_.number()};
  }

  Lines lines_;
  std::optional<Group> ahead_;
};

struct Vertex {
  Vec point = xyz(0, 0);
  /// The tangent of a quarter of the angle that the arc to the next vertex sweeps.
  double bulge = 0;
};

struct Polyline {
  std::string_view layer;
  unsigned flags = 0;
  double elevation = 0;
  Vec normal = xyz(0, 0, 1);
  std::vector<Vertex> vertices;
};

void read_vertex_group(const Group& group, std::vector<Vertex>& vertices) {
  if (group.code == 10) vertices.emplace_back();
  if (vertices.empty()) return;
  if (group.code == 10 || group.code == 20 || group.code == 30) {
    vertices.back().point[static_cast<std::size_t>(group.code / 10 - 1)] = group.number();
  }
  if (group.code == 42) vertices.back().bulge = group.number();
}

/// Reads the present record, and for a POLYLINE those up to its SEQEND.
Polyline read_polyline(Records& records) {
  const bool light = records.type == "LWPOLYLINE";
  Polyline line;
  for (const Group& group : records.groups) {
    if (group.code == 8) line.layer = group.value;
    if (group.code == 70) line.flags = group.flags();
    if (group.code == (light ? 38 : 30)) line.elevation = group.number();
    if (group.code == 210 || group.code == 220 || group.code == 230) {
      line.normal[static_cast<std::size_t>(group.code / 10 - 21)] = group.number();
    }
    if (light) read_vertex_group(group, line.vertices);
  }
  while (!light && records.next() && records.type == "VERTEX") {
    const bool frame = std::ranges::any_of(records.groups, [](const Group& group) {
      return group.code == 70 && (group.flags() & frame_flag) != 0;
    });
    for (const Group& group : records.groups) {
      if (!frame) read_vertex_group(group, line.vertices);
    }
  }
  return line;
}

/// Moves the vertices of a flat polyline from its own plane into the world, by the format's
/// "arbitrary axis algorithm".
void place_in_world(Polyline& line) {
  const Vec z = line.normal = norm(line.normal) > 0 ? unit(line.normal) : xyz(0, 0, 1);
  const bool upright = std::max(std::abs(z[0]), std::abs(z[1])) < 1.0 / 64;
  const Vec x = unit(cross_product(upright ? xyz(0, 1) : xyz(0, 0, 1), z));
  const Vec y = cross_product(z, x);
  for (Vertex& vertex : line.vertices) {
    vertex.point = vertex.point[0] * x + vertex.point[1] * y + line.elevation * z;
  }
}

void draw(Polyline line, Drawing& drawing) {
  if ((line.flags & mesh_flags) != 0 || line.vertices.empty()) return drawing.skip("mesh");
  if ((line.flags & spatial_flag) == 0) place_in_world(line);
  const bool closed = (line.flags & closed_flag) != 0;
  drawing.start_path(line.layer == "0" ? "" : line.layer, line.vertices.front().point);
  for (std::size_t i = 0; i + (closed ? 0 : 1) < line.vertices.size(); ++i) {
    const auto& [from, bulge] = line.vertices[i];
    const Vec to = line.vertices[(i + 1) % line.vertices.size()].point;
    // A slighter arc cannot be told from its chord, and its centre is lost in rounding.
    if (std::abs(bulge) > 1e-9) {
      const Vec centre =
          lerp(from, to, 0.5) + (1 / bulge - bulge) / 4 * cross_product(line.normal, to - from);
      const Vec u = from - centre;
      drawing.arc_to({centre, u, cross_product(line.normal, u), 4 * std::atan(bulge)}, to);
    } else if (i + 1 < line.vertices.size()) {
      drawing.line_to(to);
    }
  }
  if (closed) drawing.close_path();
}

Unit unit_in(const std::vector<Group>& header) {
  const auto name = std::ranges::find(header, "$INSUNITS", &Group::value);
  if (header.end() - name < 2) return Unit::none;
  const auto* const codes = std::ranges::find(cad_units, name[1].flags(), &CadUnit::dxf_code);
  return codes == cad_units.end() ? Unit::none : codes->unit;
}

}  // namespace

Dataset read_dxf(std::string_view text, const ReadOptions& options) {
  Drawing drawing(options.flatness);
  Unit unit = Unit::none;
  std::string_view section;
  for (Records records(text); records.next();) {
    if (records.type == "SECTION" && !records.groups.empty()) {
      section = records.groups.front().value;
      if (section == "HEADER") unit = unit_in(records.groups);
    } else if (records.type == "ENDSEC") {
      section = "";
    } else if (section == "ENTITIES" && is_one_of(records.type, {"POLYLINE", "LWPOLYLINE"})) {
      draw(read_polyline(records), drawing);
    } else if (section == "ENTITIES") {
      drawing.skip(records.type);
    }
  }
  if (section == "ENTITIES") throw InvalidInput("the file ends in the middle of its entities");
  Dataset dataset = std::move(drawing).finish("POLYLINE or LWPOLYLINE entities");
  dataset.unit = unit;
  return dataset;
}

}  // namespace batten
