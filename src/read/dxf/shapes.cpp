#include "read/dxf/shapes.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "support/strings.hpp"

namespace batten::dxf {
namespace {

constexpr double whole_turn = 2 * std::numbers::pi;
/// Files round the angle of a whole ellipse, to as few as four decimals.
constexpr double angle_rounding = 1e-4;
/// A slighter arc cannot be told from its chord, and its centre is lost in rounding.
constexpr double least_bulge = 1e-9;

constexpr unsigned closed_flag = 1;
constexpr unsigned spatial_flag = 8;
constexpr unsigned mesh_flags = 16U | 64U;
/// On a vertex: it belongs to the frame of a spline-fitted polyline, not to the line.
constexpr unsigned frame_flag = 16;

/// Draws centre + u cos(a) + v sin(a), anticlockwise from one angle to the other.
void draw_conic(const Placement& frame, double from, double to, std::string_view name,
                Drawing& drawing) {
  const bool whole = std::abs(std::abs(to - from) - whole_turn) < angle_rounding;
  const double sweep =
      whole ? whole_turn : to - from - whole_turn * std::floor((to - from) / whole_turn);
  const auto spoke = [&](double a) { return frame.direction(xyz(std::cos(a), std::sin(a))); };
  const Vec u = spoke(from);
  drawing.start_path(name, frame.origin + u);
  drawing.arc_to({frame.origin, u, frame.direction(xyz(-std::sin(from), std::cos(from))), sweep},
                 frame.origin + (whole ? u : spoke(to)));
  if (whole) drawing.close_path();
}

Placement frame_of_circle(const Record& entity) {
  const double radius = std::abs(entity.number(40));
  return plane_of(entity) *
         Placement{{xyz(radius, 0), xyz(0, radius), xyz(0, 0)}, entity.point(10)};
}

Placement frame_of_ellipse(const Record& entity) {
  const Vec major = entity.point(11);
  const Vec across = unit(cross_product(plane_of(entity).axes[2], major));
  return {{major, entity.number(40, 1) * norm(major) * across, xyz(0, 0)}, entity.point(10)};
}

struct Vertex {
  std::array<double, 3> point{};
  /// The tangent of a quarter of the angle that the arc to the next vertex sweeps.
  double bulge = 0;
};

std::vector<Vertex> light_vertices(const Record& entity) {
  const double elevation = entity.number(38);
  std::vector<Vertex> vertices;
  for (const Group& group : entity.groups) {
    if (group.code == 10) vertices.push_back({{group.number(), 0, elevation}});
    if (group.code == 20 && !vertices.empty()) vertices.back().point[1] = group.number();
    if (group.code == 42 && !vertices.empty()) vertices.back().bulge = group.number();
  }
  return vertices;
}

bool is_vertex(const Record& part) { return part.type() == "VERTEX" && !part.has_flag(frame_flag); }

std::vector<Vertex> heavy_vertices(const Record& entity) {
  const bool spatial = entity.has_flag(spatial_flag);
  const double elevation = entity.number(30);
  std::vector<Vertex> vertices;
  for (const Record& part : entity.parts) {
    if (!is_vertex(part)) continue;
    vertices.push_back({{part.number(10), part.number(20), spatial ? part.number(30) : elevation},
                        spatial ? 0 : part.number(42)});
  }
  return vertices;
}

std::size_t draw_polyline(const Record& entity, const Placement& outer, std::string_view name,
                          Drawing& drawing) {
  const bool light = entity.type() == "LWPOLYLINE";
  const std::vector<Vertex> vertices = light ? light_vertices(entity) : heavy_vertices(entity);
  const Placement placement =
      !light && entity.has_flag(spatial_flag) ? outer : outer * plane_of(entity);
  const bool closed = entity.has_flag(closed_flag);
  const std::size_t segments = vertices.size() - (closed ? 0 : 1);
  drawing.start_path(name, placement(Vec(vertices.front().point)));
  const auto left_of = [](const Vec& p) { return xyz(-p[1], p[0]); };
  for (std::size_t i = 0; i < segments; ++i) {
    const Vec from(vertices[i].point);
    const Vec to(vertices[(i + 1) % vertices.size()].point);
    if (const double bulge = vertices[i].bulge; std::abs(bulge) > least_bulge) {
      const Vec centre = lerp(from, to, 0.5) + (1 / bulge - bulge) / 4 * left_of(to - from);
      drawing.arc_to({placement(centre), placement.direction(from - centre),
                      placement.direction(left_of(from - centre)), 4 * std::atan(bulge)},
                     placement(to));
    } else if (i + 1 < vertices.size()) {
      drawing.line_to(placement(to));
    }
  }
  if (closed) drawing.close_path();
  return segments;
}

}  // namespace

bool is_curve(const Record& entity) {
  const std::string_view type = entity.type();
  if (type == "POLYLINE")
    return !entity.has_flag(mesh_flags) && std::ranges::any_of(entity.parts, is_vertex);
  if (is_one_of(type, {"LWPOLYLINE", "SPLINE", "HELIX"}))
    return entity.find(10) != nullptr || (type == "SPLINE" && entity.find(11) != nullptr);
  return is_one_of(type, {"LINE", "ARC", "CIRCLE", "ELLIPSE"});
}

std::size_t draw_curve(const Record& entity, const Placement& placement, std::string_view name,
                       Drawing& drawing) {
  const std::string_view type = entity.type();
  if (type == "SPLINE" || type == "HELIX") return draw_spline(entity, placement, name, drawing);
  if (type.ends_with("POLYLINE")) return draw_polyline(entity, placement, name, drawing);
  if (type == "LINE") {
    drawing.start_path(name, placement(entity.point(10)));
    drawing.line_to(placement(entity.point(11)));
  } else if (type == "ELLIPSE") {
    draw_conic(placement * frame_of_ellipse(entity), entity.number(41),
               entity.number(42, whole_turn), name, drawing);
  } else {
    const double from = type == "ARC" ? entity.number(50) : 0;
    const double to = type == "ARC" ? entity.number(51, 360) : 360;
    draw_conic(placement * frame_of_circle(entity), from / 360 * whole_turn, to / 360 * whole_turn,
               name, drawing);
  }
  return 1;
}

}  // namespace batten::dxf
