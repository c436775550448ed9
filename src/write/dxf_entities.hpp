// Which DXF entities draw a wire.
#pragma once

#include <variant>
#include <vector>

#include "write/cad.hpp"

namespace batten {

/// A plane along the axes, as DXF describes it. Its points are in the coordinates that the
/// "arbitrary axis algorithm" gives it.
struct DxfPlane {
  Point3 extrusion;
  double elevation;
};

struct DxfPolyline {
  struct Vertex {
    Xy point;
    /// Of the segment that starts here.
    double bulge = 0;
  };
  DxfPlane plane;
  std::vector<Vertex> vertices;
  bool closed = false;
};

struct DxfCircle {
  DxfPlane plane;
  Xy centre;
  double radius;
};

/// One that lies in no polyline's plane.
struct DxfLine {
  Point3 from;
  Point3 to;
};

using DxfEntity = std::variant<DxfPolyline, DxfCircle, DxfLine, CadCurve>;

/// They are in order, and meet end to end.
std::vector<DxfEntity> dxf_entities(const CadWire& wire);

}  // namespace batten
