// STEP AP214: one product whose shape is a set of B-spline curves and surfaces.
#include "support/strings.hpp"
#include "support/unicode.hpp"
#include "write/cad.hpp"
#include "write/output.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// Some readers have a limit on the length of a line.
constexpr std::size_t items_per_line = 8;

std::string step_string(std::string_view text) {
  std::string escaped = "'";
  for (const char32_t code : printable(text)) {
    const auto number = static_cast<unsigned>(code);
    if (number > 0xFFFF) {
      append(escaped, R"(\X4\{:08X}\X0\)", number);
    } else if (number > 0x7E) {
      append(escaped, R"(\X2\{:04X}\X0\)", number);
    } else {
      escaped.append(code == '\'' || code == '\\' ? 2 : 1, static_cast<char>(code));
    }
  }
  return escaped + '\'';
}

std::string list_of(const std::vector<std::string>& items) {
  std::string text = "(";
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i % items_per_line == 0 ? ",\n  " : ",";
    text += items[i];
  }
  return text + ')';
}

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
  return {list_of(multiplicities), list_of(values)};
}

/// The data section. Each method adds entities, and returns a reference to the last.
class Entities {
 public:
  template <class... Arguments>
  std::string add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    append(text, "#{}={};\n", ++count_, fmt::format(format, std::forward<Arguments>(arguments)...));
    return fmt::format("#{}", count_);
  }

  std::string curve(const CadCurve& curve) {
    const KnotLists knots = knot_lists(curve.knots);
    return add("B_SPLINE_CURVE_WITH_KNOTS({},{},{},.UNSPECIFIED.,{},.U.,\n  {},{},.UNSPECIFIED.)",
               step_string(curve.name), curve.degree, points(curve.points),
               curve.closed ? ".T." : ".F.", knots.multiplicities, knots.values);
  }

  std::string surface(const CadSurface& surface) {
    std::vector<std::string> rows;
    const auto [nx, ny] = surface.controls;
    for (std::size_t i = 0; i < nx; ++i)
      rows.push_back(points(std::span(surface.points).subspan(i * ny, ny)));
    const KnotLists x = knot_lists(surface.knots[0]);
    const KnotLists y = knot_lists(surface.knots[1]);
    return add(
        "B_SPLINE_SURFACE_WITH_KNOTS({},{},{},{},.UNSPECIFIED.,.F.,.F.,.F.,\n  "
        "{},{},{},{},.UNSPECIFIED.)",
        step_string(surface.name), surface.degree[0], surface.degree[1], list_of(rows),
        x.multiplicities, y.multiplicities, x.values, y.values);
  }

  std::string context(Unit unit) {
    const std::string length = length_unit(unit);
    const std::string angle = add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    const std::string solid = add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    const std::string uncertainty = add(
        "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.0E-07),{},'distance_accuracy_value','')",
        length);
    return add(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({}))\n"
        "  GLOBAL_UNIT_ASSIGNED_CONTEXT(({},{},{}))REPRESENTATION_CONTEXT('',''))",
        uncertainty, length, angle, solid);
  }

  std::string product_shape(std::string_view name) {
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

  std::string text;

 private:
  std::string points(std::span<const Point3> points) {
    std::vector<std::string> references;
    for (const auto& [x, y, z] : points) {
      references.push_back(
          add("CARTESIAN_POINT('',({},{},{}))", real_text(x), real_text(y), real_text(z)));
    }
    return list_of(references);
  }

  std::string length_unit(Unit unit) {
    if (const std::string_view prefix = cad_unit(unit).step_prefix; !prefix.empty()) {
      return add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({},.METRE.))", prefix);
    }
    const std::string measure = add("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{})",
                                    real_text(millimetres_in(unit)), length_unit(Unit::mm));
    return add("(CONVERSION_BASED_UNIT('{}',{})LENGTH_UNIT()NAMED_UNIT({}))",
               unit == Unit::inch ? "INCH" : "FOOT", measure,
               add("DIMENSIONAL_EXPONENTS(1.0,0.0,0.0,0.0,0.0,0.0,0.0)"));
  }

  std::size_t count_ = 0;
};

}  // namespace

std::string write_step(const Document& document) {
  Entities entities;
  std::vector<std::string> items;
  for (const CadCurve& curve : cad_curves(document, "STEP")) items.push_back(entities.curve(curve));
  for (const CadSurface& surface : cad_surfaces(document))
    items.push_back(entities.surface(surface));
  const bool wires = document.surfaces.empty();
  const std::string set =
      entities.add("GEOMETRIC_{}SET('',{})", wires ? "CURVE_" : "", list_of(items));
  const std::string shape =
      entities.add("GEOMETRICALLY_BOUNDED_{}_SHAPE_REPRESENTATION('',({}),{})",
                   wires ? "WIREFRAME" : "SURFACE", set, entities.context(document.unit));
  const std::string& name = wires ? document.splines[0].name : document.surfaces[0].name;
  entities.add("SHAPE_DEFINITION_REPRESENTATION({},{})",
               entities.product_shape(name.empty() ? "spline" : name), shape);
  // The date is fixed, so that the same spline gives the same bytes.
  return "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('B-splines'),'2;1');\n"
         "FILE_NAME('','1970-01-01T00:00:00',(''),(''),'batten','batten','');\n"
         "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n" +
         entities.text + "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace batten
