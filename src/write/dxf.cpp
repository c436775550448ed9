// DXF R2000 with the tables, blocks and objects that it requires.
#include <functional>
#include <utility>

#include "points/bounds.hpp"
#include "support/unicode.hpp"
#include "write/dxf_entities.hpp"
#include "write/output.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// The objects that others refer to. The rest are numbered from `first_free`.
enum Handle : unsigned {
  no_owner,
  root_dictionary,
  group_dictionary,
  plot_styles,
  normal_plot_style,
  model_space,
  paper_space,
  first_free,
};

constexpr std::size_t longest_string = 240;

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

Bounds stroke_bounds(const Stroke& stroke) {
  if (const auto* move = std::get_if<Move>(&stroke)) return bounds_of(*move);
  const Bounds own = bounds_of(std::get<Spline>(stroke).control_points());
  return {Vec(place_at(own.low.span())), Vec(place_at(own.high.span()))};
}

class DxfWriter {
 public:
  std::string write(const std::vector<CadWire>& wires, Unit unit) {
    Bounds bounds = stroke_bounds(wires[0].strokes[0]);
    for (const CadWire& wire : wires) {
      for (const Stroke& stroke : wire.strokes) {
        const Bounds own = stroke_bounds(stroke);
        bounds.include(own.low);
        bounds.include(own.high);
      }
    }
    section("CLASSES", [] {});
    section("TABLES", [&] { tables(bounds); });
    section("BLOCKS", [&] {
      block("*Model_Space", model_space);
      block("*Paper_Space", paper_space);
    });
    section("ENTITIES", [&] {
      for (const CadWire& wire : wires) draw(wire);
    });
    section("OBJECTS", [&] { objects(); });
    // The header comes first in the file, but has to know the last handle.
    const std::string body = std::exchange(text_, "");
    section("HEADER", [&] { header(bounds, unit); });
    return text_ + body + "  0\nEOF\n";
  }

 private:
  /// Writes group codes, each followed by its value.
  template <class Value, class... Rest>
  void put(int code, const Value& value, const Rest&... rest) {
    if constexpr (std::is_same_v<Value, double>) {
      append(text_, "{:3}\n{}\n", code, real_text(value));
    } else if constexpr (std::is_same_v<Value, Handle>) {
      append(text_, "{:3}\n{:X}\n", code, static_cast<unsigned>(value));
    } else {
      append(text_, "{:3}\n{}\n", code, value);
    }
    if constexpr (sizeof...(rest) > 0) put(rest...);
  }

  void put_point(std::span<const double> point) { put(10, point[0], 20, point[1], 30, point[2]); }

  Handle fresh() { return static_cast<Handle>(next_handle_++); }

  void section(std::string_view name, const std::function<void()>& contents) {
    put(0, "SECTION", 2, name);
    contents();
    put(0, "ENDSEC");
  }

  void header(const Bounds& bounds, Unit unit) {
    put(9, "$ACADVER", 1, "AC1015", 9, "$DWGCODEPAGE", 3, "ANSI_1252", 9, "$HANDSEED", 5, fresh());
    put(9, "$INSUNITS", 70, cad_unit(unit).dxf_code);
    put(9, "$MEASUREMENT", 70, cad_unit(unit).step_prefix.empty() ? 0 : 1, 9, "$EXTMIN");
    put_point(bounds.low.span());
    put(9, "$EXTMAX");
    put_point(bounds.high.span());
  }

  /// `details` writes what follows the name of each record.
  void table(
      std::string_view type, std::string_view subclass, const std::vector<std::string_view>& names,
      const std::function<void()>& details = [] {}) {
    const Handle table = fresh();
    put(0, "TABLE", 2, type, 5, table, 330, no_owner, 100, "AcDbSymbolTable", 70, names.size());
    if (type == "DIMSTYLE") put(100, "AcDbDimStyleTable", 71, 0);
    for (const std::string_view name : names) {
      const Handle space = name == "*Model_Space" ? model_space : paper_space;
      put(0, type, type == "DIMSTYLE" ? 105 : 5, type == "BLOCK_RECORD" ? space : fresh(), 330,
          table);
      put(100, "AcDbSymbolTableRecord", 100, subclass, 2, name);
      if (type != "BLOCK_RECORD") put(70, 0);
      details();
    }
    put(0, "ENDTAB");
  }

  void tables(const Bounds& bounds) {
    table("VPORT", "AcDbViewportTableRecord", {"*Active"}, [&] {
      put(10, 0.0, 20, 0.0, 11, 1.0, 21, 1.0, 12, bounds.centre()[0], 22, bounds.centre()[1]);
      put(16, 0.0, 26, 0.0, 36, 1.0, 40, 1.1 * bounds.diagonal(), 41, 1.5);
    });
    table("LTYPE", "AcDbLinetypeTableRecord", {"ByBlock", "ByLayer", "Continuous"},
          [&] { put(3, "", 72, 65, 73, 0, 40, 0.0); });
    table("LAYER", "AcDbLayerTableRecord", {"0"},
          [&] { put(62, 7, 6, "Continuous", 370, -3, 390, normal_plot_style); });
    table("STYLE", "AcDbTextStyleTableRecord", {"Standard"},
          [&] { put(40, 0.0, 41, 1.0, 50, 0.0, 71, 0, 42, 2.5, 3, "txt", 4, ""); });
    table("VIEW", "", {});
    table("UCS", "", {});
    table("APPID", "AcDbRegAppTableRecord", {"ACAD", "BATTEN"});
    table("DIMSTYLE", "AcDbDimStyleTableRecord", {"Standard"});
    table("BLOCK_RECORD", "AcDbBlockTableRecord", {"*Model_Space", "*Paper_Space"});
  }

  void entity(std::string_view type, Handle owner, std::string_view subclass) {
    put(0, type, 5, fresh(), 330, owner, 100, "AcDbEntity");
    if (owner == paper_space) put(67, 1);
    put(8, "0", 100, subclass);
  }

  void block(std::string_view name, Handle record) {
    entity("BLOCK", record, "AcDbBlockBegin");
    put(2, name, 70, 0, 10, 0.0, 20, 0.0, 30, 0.0, 3, name, 1, "");
    entity("ENDBLK", record, "AcDbBlockEnd");
  }

  void draw(const CadWire& wire) {
    for (const DxfEntity& each : dxf_entities(wire)) {
      std::visit([this](const auto& shape) { draw(shape); }, each);
      if (!wire.result.name.empty()) put(1001, "BATTEN", 1000, dxf_text(wire.result.name));
    }
  }

  void put_extrusion(const DxfPlane& plane) {
    const auto [x, y, z] = plane.extrusion;
    if (z != 1) put(210, x, 220, y, 230, z);
  }

  void draw(const DxfPolyline& polyline) {
    entity("LWPOLYLINE", model_space, "AcDbPolyline");
    put(90, polyline.vertices.size(), 70, polyline.closed ? 1 : 0);
    if (polyline.plane.elevation != 0) put(38, polyline.plane.elevation);
    for (const auto& [point, bulge] : polyline.vertices) {
      put(10, point.x, 20, point.y);
      if (bulge != 0) put(42, bulge);
    }
    put_extrusion(polyline.plane);
  }

  void draw(const DxfCircle& circle) {
    entity("CIRCLE", model_space, "AcDbCircle");
    put_point(place_of(circle.centre, circle.plane.elevation));
    put(40, circle.radius);
    put_extrusion(circle.plane);
  }

  void draw(const DxfLine& line) {
    entity("LINE", model_space, "AcDbLine");
    put_point(line.from);
    put(11, line.to[0], 21, line.to[1], 31, line.to[2]);
  }

  /// Readers disagree on the closed flag, so it is never set: the control points close the loop.
  void draw(const CadCurve& curve) {
    constexpr int planar_flag = 8;
    entity("SPLINE", model_space, "AcDbSpline");
    if (curve.level) put(210, 0.0, 220, 0.0, 230, 1.0);
    put(70, curve.level ? planar_flag : 0, 71, curve.degree, 72, curve.knots.size());
    put(73, curve.points.size(), 74, 0, 42, 1e-10, 43, 1e-10);
    for (const double knot : curve.knots) put(40, knot);
    for (const Point3& point : curve.points) put_point(point);
  }

  void objects() {
    put(0, "DICTIONARY", 5, root_dictionary, 330, no_owner, 100, "AcDbDictionary", 281, 1);
    put(3, "ACAD_GROUP", 350, group_dictionary, 3, "ACAD_PLOTSTYLENAME", 350, plot_styles);
    put(0, "DICTIONARY", 5, group_dictionary, 330, root_dictionary, 100, "AcDbDictionary", 281, 1);
    put(0, "ACDBDICTIONARYWDFLT", 5, plot_styles, 330, root_dictionary, 100, "AcDbDictionary", 281,
        1);
    put(3, "Normal", 350, normal_plot_style, 100, "AcDbDictionaryWithDefault", 340,
        normal_plot_style);
    put(0, "ACDBPLACEHOLDER", 5, normal_plot_style, 330, plot_styles);
  }

  std::string text_;
  unsigned next_handle_ = first_free;
};

}  // namespace

std::string write_dxf(const Document& document, const WriteOptions& options) {
  return DxfWriter().write(cad_wires(document, options, "DXF"), document.unit);
}

}  // namespace batten
