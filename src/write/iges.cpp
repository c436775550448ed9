// IGES: lines, arcs and B-spline curves joined as composite curves, B-spline surfaces and faces.
#include <map>
#include <utility>

#include "write/iges_file.hpp"
#include "write/patch/cad_face.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

constexpr int arc_type = 100;
constexpr int composite_type = 102;
constexpr int line_type = 110;
constexpr int transform_type = 124;
constexpr int curve_type = 126;
constexpr int surface_type = 128;
constexpr int rim_type = 142;
constexpr int face_type = 144;

class IgesWriter {
 public:
  void add(const CadWire& wire) {
    const bool composite = wire.strokes.size() > 1 || wire.closed;
    IgesRecord record;
    record.add(composite_type, wire.strokes.size());
    for (const Stroke& stroke : wire.strokes) {
      const auto* move = std::get_if<Move>(&stroke);
      record.add(move != nullptr ? add(*move, composite)
                                 : add(cad_curve(std::get<Spline>(stroke)), composite));
    }
    if (composite) file.add({composite_type}, record);
  }

  /// A face that is its whole surface needs no rim.
  void add(const CadFace& face) {
    const std::size_t surface = add(face.surface, true);
    std::vector<std::size_t> rims;
    for (const std::vector<CadEdge>& loop : face.loops)
      rims.push_back(face.trimmed ? add(loop, surface) : 0);
    IgesRecord record;
    record.add(face_type, surface, face.trimmed, rims.size() - 1, rims);
    file.add({face_type}, record);
  }

  std::size_t add(const CadSurface& surface, bool dependent = false) {
    const auto [nx, ny] = surface.controls;
    IgesRecord record;
    record.add(surface_type, nx - 1, ny - 1, surface.degree, closed_directions(surface), 1, 0, 0);
    record.add(surface.knots, std::vector(nx * ny, 1.0));
    for (std::size_t k = 0; k < nx * ny; ++k) record.add(surface.points[k % nx * ny + k / nx]);
    record.add(0.0, surface.knots[0].back(), 0.0, surface.knots[1].back());
    file.include(surface.points);
    return file.add({surface_type, dependent}, record);
  }

  IgesFile file;

 private:
  std::size_t add(const std::vector<CadEdge>& loop, std::size_t surface) {
    IgesRecord rim;
    rim.add(rim_type, 0, surface);
    for (const bool parametric : {true, false}) {
      IgesRecord composite;
      composite.add(composite_type, loop.size());
      for (const CadEdge& edge : loop)
        composite.add(add(parametric ? edge.on_surface : edge.in_space, true, parametric));
      rim.add(file.add({composite_type, true, 0, parametric}, composite));
    }
    rim.add(1);  // The curve in the parameters is the exact one.
    return file.add({rim_type, true}, rim);
  }

  std::size_t add(const CadCurve& curve, bool dependent, bool parametric = false) {
    IgesRecord record;
    record.add(curve_type, curve.points.size() - 1, curve.degree, curve.level, curve.closed, 1, 0);
    record.add(curve.knots, std::vector(curve.points.size(), 1.0), curve.points);
    record.add(0.0, curve.knots.back(), 0.0, 0.0, curve.level ? 1.0 : 0.0);
    file.include(curve.points);
    return file.add({curve_type, dependent, 0, parametric}, record);
  }

  std::size_t add(const Move& move, bool dependent) {
    const Bounds bounds = bounds_of(move);
    file.include(std::array{place_at(bounds.low.span()), place_at(bounds.high.span())});
    IgesRecord record;
    if (move.is_line()) {
      record.add(line_type, move.from, move.to);
      return file.add({line_type, dependent}, record);
    }
    const double sense = move.sweep > 0 ? 1 : -1;
    record.add(arc_type, sense * height_over(move.from, move.plane));
    for (const Xy point :
         {move.centre, in_plane(move.from, move.plane), in_plane(move.to, move.plane)})
      record.add(point.x, sense * point.y);
    return file.add({arc_type, dependent, transform_to(move.plane, sense)}, record);
  }

  /// An arc runs anticlockwise in a plane of its own. For a clockwise one, that plane is turned
  /// over.
  std::size_t transform_to(Plane plane, double sense) {
    if (plane == Plane::xy && sense > 0) return 0;
    std::size_t& pointer = transforms_[{plane, sense}];
    if (pointer != 0) return pointer;
    const std::array columns{place_of({1, 0}, 0, plane), place_of({0, sense}, 0, plane),
                             place_of({0, 0}, sense, plane)};
    IgesRecord record;
    record.add(transform_type);
    for (std::size_t row = 0; row < 3; ++row)
      record.add(columns[0][row], columns[1][row], columns[2][row], 0.0);
    return pointer = file.add({transform_type}, record);
  }

  std::map<std::pair<Plane, double>, std::size_t> transforms_;
};

}  // namespace

std::string write_iges(const Document& document, const WriteOptions& options) {
  IgesWriter writer;
  for (const CadWire& wire : cad_wires(document, options, "IGES")) writer.add(wire);
  for (const CadSurface& surface : cad_surfaces(document)) writer.add(surface);
  for (const PatchResult& result : document.patches) writer.add(cad_face(result));
  return writer.file.finish(cad_unit(document.unit));
}

}  // namespace batten
