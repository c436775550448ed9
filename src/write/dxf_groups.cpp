#include "write/dxf_groups.hpp"

#include <array>

#include "support/unicode.hpp"

namespace batten {
namespace {

constexpr std::size_t longest_string = 240;

}  // namespace

std::string dxf_text(std::string_view text) {
  std::string escaped;
  for (const char32_t code : printable(text)) {
    if (escaped.size() > longest_string) break;
    if (code < 0x7F && code != '\\' && code != '^' && code != '%') {
      escaped += static_cast<char>(code);
    } else {
      append(escaped, "\\U+{:04X}", code > 0xFFFF ? 0xFFFDU : static_cast<unsigned>(code));
    }
  }
  return escaped;
}

std::string_view dxf_type(const DxfEntity& entity) {
  constexpr std::array<std::string_view, std::variant_size_v<DxfEntity>> types{
      "LWPOLYLINE", "CIRCLE", "LINE", "SPLINE"};
  return types.at(entity.index());
}

void DxfGroups::put_geometry(const DxfEntity& entity, bool with_subclass) {
  constexpr std::array subclasses{"AcDbPolyline", "AcDbCircle", "AcDbLine", "AcDbSpline"};
  if (with_subclass) put(100, subclasses.at(entity.index()));
  std::visit([this](const auto& shape) { put_shape(shape); }, entity);
}

void DxfGroups::put_extrusion(const DxfPlane& plane) {
  const auto [x, y, z] = plane.extrusion;
  if (z != 1) put(210, x, 220, y, 230, z);
}

void DxfGroups::put_shape(const DxfPolyline& polyline) {
  put(90, polyline.vertices.size(), 70, polyline.closed ? 1 : 0);
  if (polyline.plane.elevation != 0) put(38, polyline.plane.elevation);
  for (const auto& [point, bulge] : polyline.vertices) {
    put(10, point.x, 20, point.y);
    if (bulge != 0) put(42, bulge);
  }
  put_extrusion(polyline.plane);
}

void DxfGroups::put_shape(const DxfCircle& circle) {
  put_point(place_of(circle.centre, circle.plane.elevation));
  put(40, circle.radius);
  put_extrusion(circle.plane);
}

void DxfGroups::put_shape(const DxfLine& line) {
  put_point(line.from);
  put(11, line.to[0], 21, line.to[1], 31, line.to[2]);
}

/// Readers disagree on the closed flag, so it is never set: the control points close the loop.
void DxfGroups::put_shape(const CadCurve& curve) {
  constexpr int planar_flag = 8;
  if (curve.level) put(210, 0.0, 220, 0.0, 230, 1.0);
  put(70, curve.level ? planar_flag : 0, 71, curve.degree, 72, curve.knots.size());
  put(73, curve.points.size(), 74, 0, 42, 1e-10, 43, 1e-10);
  for (const double knot : curve.knots) put(40, knot);
  for (const Point3& point : curve.points) put_point(point);
}

}  // namespace batten
