// read_cad FILE: prints, as JSON, points of each curve and surface that OpenCASCADE finds in a STEP
// or IGES file, at even steps of their parameters, in millimetres.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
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

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const TopoDS_Shape shape = std::string_view(argv[1]).ends_with(".step")
                                 ? read_shape<STEPControl_Reader>(argv[1])
                                 : read_shape<IGESControl_Reader>(argv[1]);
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
