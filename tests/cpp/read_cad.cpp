// read_cad FILE: prints, as JSON, points of each curve and surface that OpenCASCADE finds in a STEP
// or IGES file, at even steps of their parameters, in millimetres.
// read_cad FILE --solids: prints what becomes of each closed, level wire in a designer's hands.
// read_cad FILE --faces: prints what it makes of each face; with --thicken, also by 0.1 into a
// solid.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepOffsetAPI_MakeOffset.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom_Surface.hxx>
#include <IGESControl_Reader.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

namespace {

constexpr int steps = 40;

using Samples = std::vector<std::array<double, 3>>;

template <class Reader>
TopoDS_Shape read_shape(const char* file) {
  Reader reader;
  // By default IGES curves are cut at their corners.
  Interface_Static::SetIVal("read.iges.bspline.continuity", 0);
  if (reader.ReadFile(file) != IFSelect_RetDone) return {};
  reader.TransferRoots();
  return reader.OneShape();
}

double step(double from, double to, int k) {
  return std::lerp(from, to, static_cast<double>(k) / steps);
}

double volume_of(const TopoDS_Shape& solid) {
  GProp_GProps properties;
  // Span by span, since a spline is only so smooth.
  BRepGProp::VolumePropertiesGK(solid, properties, 1e-7, false, true);
  return properties.Mass();
}

TopoDS_Face face_in(const TopoDS_Shape& wire) {
  return BRepBuilderAPI_MakeFace(TopoDS::Wire(wire), true).Face();
}

/// Extrudes the wire by 10, cuts that from a plate 400 wide and 2 thick, and extrudes its outward
/// offset by 0.1.
std::string solid_facts(const TopoDS_Shape& wire) {
  std::vector<std::string_view> kinds;
  for (TopExp_Explorer edges(wire, TopAbs_EDGE); edges.More(); edges.Next()) {
    const GeomAbs_CurveType type = BRepAdaptor_Curve(TopoDS::Edge(edges.Current())).GetType();
    const std::string_view curved = type == GeomAbs_Circle ? "circle" : "spline";
    kinds.push_back(type == GeomAbs_Line ? "line" : curved);
  }
  const auto extruded = [](const TopoDS_Shape& outline) {
    return BRepPrimAPI_MakePrism(face_in(outline), gp_Vec(0, 0, 10)).Shape();
  };
  const TopoDS_Shape prism = extruded(wire);
  const TopoDS_Shape plate = BRepPrimAPI_MakeBox(gp_Pnt(-200, -200, 4), 400, 400, 2).Shape();
  BRepOffsetAPI_MakeOffset offset(face_in(wire));
  offset.Perform(0.1);
  const TopExp_Explorer wider(offset.Shape(), TopAbs_WIRE);
  return fmt::format(R"({{"edges": {}, "valid": {}, "volume": {}, "cut": {}, "offset": {}}})",
                     kinds, BRepCheck_Analyzer(prism).IsValid(), volume_of(prism),
                     volume_of(plate) - volume_of(BRepAlgoAPI_Cut(plate, prism).Shape()),
                     volume_of(extruded(wider.Current())));
}

/// The points are those of the whole surface, at every fourth step.
std::string face_facts(const TopoDS_Face& face, bool thicken) {
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(face);
  std::array<double, 4> range{};
  surface->Bounds(range[0], range[1], range[2], range[3]);
  Samples points;
  for (int i = 0; i <= steps; i += 4) {
    for (int j = 0; j <= steps; j += 4) {
      const gp_Pnt point = surface->Value(step(range[0], range[1], i), step(range[2], range[3], j));
      points.push_back({point.X(), point.Y(), point.Z()});
    }
  }
  GProp_GProps properties;
  // Its integrals over a face of many spans are far off, so the face is meshed.
  const BRepMesh_IncrementalMesh mesh(face, 0.05);
  BRepGProp::SurfaceProperties(face, properties, false, true);
  const std::string facts =
      fmt::format(R"("valid": {}, "tolerance": {}, "area": {}, "points": {})",
                  BRepCheck_Analyzer(face).IsValid(), BRep_Tool::MaxTolerance(face, TopAbs_EDGE),
                  properties.Mass(), points);
  if (!thicken) return '{' + facts + '}';
  BRepOffsetAPI_MakeThickSolid thick;
  thick.MakeThickSolidBySimple(face, 0.1);
  Samples corners;
  for (TopExp_Explorer vertices(thick.Shape(), TopAbs_VERTEX); vertices.More(); vertices.Next()) {
    const gp_Pnt corner = BRep_Tool::Pnt(TopoDS::Vertex(vertices.Current()));
    corners.push_back({corner.X(), corner.Y(), corner.Z()});
  }
  const bool solid =
      thick.Shape().ShapeType() == TopAbs_SOLID && BRepCheck_Analyzer(thick.Shape()).IsValid();
  return fmt::format(R"({{{}, "solid": {}, "corners": {}}})", facts, solid, corners);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const TopoDS_Shape shape = std::string_view(argv[1]).ends_with(".step")
                                 ? read_shape<STEPControl_Reader>(argv[1])
                                 : read_shape<IGESControl_Reader>(argv[1]);
  if (argc > 2 && std::string_view(argv[2]) == "--solids") {
    std::vector<std::string> facts;
    for (TopExp_Explorer wires(shape, TopAbs_WIRE); wires.More(); wires.Next())
      facts.push_back(solid_facts(wires.Current()));
    fmt::print("[{}]\n", fmt::join(facts, ", "));
    return 0;
  }
  if (argc > 2) {
    std::vector<std::string> facts;
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next())
      facts.push_back(
          face_facts(TopoDS::Face(faces.Current()), std::string_view(argv[2]) == "--thicken"));
    fmt::print("[{}]\n", fmt::join(facts, ", "));
    return 0;
  }
  std::vector<Samples> all;
  const auto add = [&](const gp_Pnt& point) {
    all.back().push_back({point.X(), point.Y(), point.Z()});
  };
  for (TopExp_Explorer edges(shape, TopAbs_EDGE, TopAbs_FACE); edges.More(); edges.Next()) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edges.Current()));
    all.emplace_back();
    for (int k = 0; k <= steps; ++k)
      add(curve.Value(step(curve.FirstParameter(), curve.LastParameter(), k)));
  }
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const BRepAdaptor_Surface surface(TopoDS::Face(faces.Current()));
    all.emplace_back();
    for (int k = 0; k < (steps + 1) * (steps + 1); ++k) {
      add(surface.Value(
          step(surface.FirstUParameter(), surface.LastUParameter(), k / (steps + 1)),
          step(surface.FirstVParameter(), surface.LastVParameter(), k % (steps + 1))));
    }
  }
  fmt::print("{}\n", all);
  return 0;
}
