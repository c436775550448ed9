// What the CAD formats share.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <batten/document.hpp>

#include "spline/basis.hpp"
#include "write/strokes.hpp"

namespace batten {

struct CadUnit {
  Unit unit;
  unsigned dxf_code;
  unsigned iges_code;
  std::string_view iges_name;
  /// Empty if the unit is not a metre with a prefix.
  std::string_view step_prefix;
};

/// STEP and IGES must name a unit, and take millimetres for none.
inline constexpr std::array<CadUnit, 7> cad_units{{{Unit::none, 0, 2, "MM", ".MILLI."},
                                                   {Unit::um, 13, 9, "UM", ".MICRO."},
                                                   {Unit::mm, 4, 2, "MM", ".MILLI."},
                                                   {Unit::cm, 5, 10, "CM", ".CENTI."},
                                                   {Unit::m, 6, 6, "M", "$"},
                                                   {Unit::inch, 1, 1, "INCH", ""},
                                                   {Unit::foot, 2, 4, "FT", ""}}};

const CadUnit& cad_unit(Unit unit);

using Point3 = std::array<double, 3>;

/// Strokes that meet end to end. Each arc among them lies in its plane.
struct CadWire {
  const FitResult& result;
  std::vector<Stroke> strokes;
  bool closed;
};

/// A wire for each curve, or several if it jumps. `format` is for messages.
std::vector<CadWire> cad_wires(const Document& document, const WriteOptions& options,
                               std::string_view format);

/// The spline of a stroke, in space.
struct CadCurve {
  int degree;
  std::vector<double> knots;
  std::vector<Point3> points;
  bool closed;
  /// It lies in a plane of constant z.
  bool level;
};

/// A surface as a net of points in space, of which (i, j) is `points[i * controls[1] + j]`.
struct CadSurface {
  std::string_view name;
  std::array<int, 2> degree;
  std::array<std::vector<double>, 2> knots;
  std::array<std::size_t, 2> controls;
  std::vector<Point3> points;
};

/// Clamped knots that start at exactly 0, scaled so that distinct ones lie well apart.
std::vector<double> cad_knots(std::vector<double> knots);

CadCurve cad_curve(const Spline& spline);
std::vector<CadSurface> cad_surfaces(const Document& document);

/// For each direction, whether the last line of points is the first again.
std::array<bool, 2> closed_directions(const CadSurface& surface);

/// The shortest form that reads back exactly, always with a point, and with a capital E.
std::string real_text(double value);

}  // namespace batten
