#include "write/step_entities.hpp"

#include <cmath>

#include "support/unicode.hpp"

namespace batten {
namespace {

/// Some readers have a limit on the length of a line.
constexpr std::size_t items_per_line = 8;

struct KnotLists {
  std::string multiplicities;
  std::string values;
};

KnotLists knot_lists(const std::vector<double>& knots) {
  std::vector<std::string> multiplicities;
  std::vector<std::string> values;
  for (std::size_t first = 0, next = 0; first < knots.size(); first = next) {
    while (next < knots.size() && knots[next] == knots[first]) ++next;
    multiplicities.push_back(std::to_string(next - first));
    values.push_back(real_text(knots[first]));
  }
  return {step_list(multiplicities), step_list(values)};
}

std::string triple(std::span<const double> values) {
  return fmt::format("({},{},{})", real_text(values[0]), real_text(values[1]),
                     real_text(values[2]));
}

}  // namespace

std::string step_string(std::string_view text) {
  std::string escaped = "'";
  for (const char32_t code : printable(text)) {
    const auto number = static_cast<unsigned>(code);
    if (number > 0xFFFF) {
      append(escaped, R"(\X4\{:08X}\X0\)", number);
    } else if (number > 0x7E || code == '\'') {
      // OpenCASCADE takes a doubled quote before a bracket or a comma for the end of the string.
      append(escaped, R"(\X2\{:04X}\X0\)", number);
    } else {
      escaped.append(code == '\\' ? 2 : 1, static_cast<char>(code));
    }
  }
  return escaped + '\'';
}

std::string step_list(const std::vector<std::string>& items) {
  std::string text = "(";
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i % items_per_line == 0 ? ",\n  " : ",";
    text += items[i];
  }
  return text + ')';
}

std::string StepEntities::point(const Point3& point) {
  return add("CARTESIAN_POINT('',{})", triple(point));
}

std::string StepEntities::points(std::span<const Point3> points, std::size_t dimension) {
  std::vector<std::string> references;
  for (const Point3& each : points) {
    references.push_back(dimension == 3 ? point(each)
                                        : add("CARTESIAN_POINT('',({},{}))", real_text(each[0]),
                                              real_text(each[1])));
  }
  return step_list(references);
}

std::string StepEntities::direction(const Point3& direction) {
  return add("DIRECTION('',{})", triple(unit(Vec(direction)).span()));
}

std::string StepEntities::curve(const CadCurve& curve, std::string_view name,
                                std::size_t dimension) {
  const KnotLists knots = knot_lists(curve.knots);
  return add("B_SPLINE_CURVE_WITH_KNOTS({},{},{},.UNSPECIFIED.,{},.U.,\n  {},{},.UNSPECIFIED.)",
             step_string(name), curve.degree, points(curve.points, dimension),
             curve.closed ? ".T." : ".F.", knots.multiplicities, knots.values);
}

std::string StepEntities::curve(const Move& move, std::string_view name) {
  const std::string from = point(move.from);
  const std::string to = point(move.to);
  std::string basis;
  if (move.is_line()) {
    basis = add("LINE('',{},{})", from, add("VECTOR('',{},1.0)", direction(move.derivative(0, 1))));
  } else {
    // The axes are such that every arc runs forwards from the angle 0.
    const std::string centre =
        point(place_of(move.centre, height_over(move.from, move.plane), move.plane));
    const std::string normal = direction(place_of({}, std::copysign(1, move.sweep), move.plane));
    const std::string spoke = direction(place_of(move.spoke(), 0, move.plane));
    basis = add("CIRCLE('',{},{})", add("AXIS2_PLACEMENT_3D('',{},{},{})", centre, normal, spoke),
                real_text(move.radius()));
  }
  return add(
      "TRIMMED_CURVE({},{},({},PARAMETER_VALUE(0.0)),({},PARAMETER_VALUE({})),.T.,.PARAMETER.)",
      step_string(name), basis, from, to,
      real_text(move.is_line() ? move.length() : std::abs(move.sweep)));
}

std::string StepEntities::stroke(const Stroke& stroke, std::string_view name) {
  const auto* move = std::get_if<Move>(&stroke);
  return move != nullptr ? curve(*move, name) : curve(cad_curve(std::get<Spline>(stroke)), name);
}

std::string StepEntities::wire(const CadWire& wire) {
  if (wire.strokes.size() == 1 && !wire.closed) return stroke(wire.strokes[0], wire.result.name);
  std::vector<std::string> segments;
  for (const Stroke& each : wire.strokes) {
    const bool ends = !wire.closed && &each == &wire.strokes.back();
    segments.push_back(add("COMPOSITE_CURVE_SEGMENT({},.T.,{})",
                           ends ? ".DISCONTINUOUS." : ".CONTINUOUS.", stroke(each, "")));
  }
  return add("COMPOSITE_CURVE({},{},.U.)", step_string(wire.result.name), step_list(segments));
}

std::string StepEntities::surface(const CadSurface& surface) {
  std::vector<std::string> rows;
  const auto [nx, ny] = surface.controls;
  for (std::size_t i = 0; i < nx; ++i)
    rows.push_back(points(std::span(surface.points).subspan(i * ny, ny)));
  const std::array closed = closed_directions(surface);
  const KnotLists x = knot_lists(surface.knots[0]);
  const KnotLists y = knot_lists(surface.knots[1]);
  return add(
      "B_SPLINE_SURFACE_WITH_KNOTS({},{},{},{},.UNSPECIFIED.,{},{},.F.,\n  "
      "{},{},{},{},.UNSPECIFIED.)",
      step_string(surface.name), surface.degree[0], surface.degree[1], step_list(rows),
      closed[0] ? ".T." : ".F.", closed[1] ? ".T." : ".F.", x.multiplicities, y.multiplicities,
      x.values, y.values);
}

std::string StepEntities::context(Unit unit) {
  const std::string length = length_unit(unit);
  const std::string angle = add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
  const std::string solid = add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
  const std::string uncertainty =
      add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.0E-07),{},'distance_accuracy_value','')",
          length);
  return add(
      "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({}))\n"
      "  GLOBAL_UNIT_ASSIGNED_CONTEXT(({},{},{}))REPRESENTATION_CONTEXT('',''))",
      uncertainty, length, angle, solid);
}

std::string StepEntities::product_shape(std::string_view name) {
  const std::string application = add("APPLICATION_CONTEXT('automotive design')");
  add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{})",
      application);
  const std::string product = add("PRODUCT({0},{0},'',({1}))", step_string(name),
                                  add("PRODUCT_CONTEXT('',{},'mechanical')", application));
  add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({}))", product);
  const std::string formation = add("PRODUCT_DEFINITION_FORMATION('','',{})", product);
  const std::string stage =
      add("PRODUCT_DEFINITION_CONTEXT('part definition',{},'design')", application);
  return add("PRODUCT_DEFINITION_SHAPE('','',{})",
             add("PRODUCT_DEFINITION('design','',{},{})", formation, stage));
}

std::string StepEntities::length_unit(Unit unit) {
  if (const std::string_view prefix = cad_unit(unit).step_prefix; !prefix.empty()) {
    return add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({},.METRE.))", prefix);
  }
  const std::string measure = add("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{})",
                                  real_text(millimetres_in(unit)), length_unit(Unit::mm));
  return add("(CONVERSION_BASED_UNIT('{}',{})LENGTH_UNIT()NAMED_UNIT({}))",
             unit == Unit::inch ? "INCH" : "FOOT", measure,
             add("DIMENSIONAL_EXPONENTS(1.0,0.0,0.0,0.0,0.0,0.0,0.0)"));
}

}  // namespace batten
