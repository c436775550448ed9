// DXF R2000 with the tables, blocks and objects that it requires.
#include <functional>
#include <map>
#include <utility>

#include "points/bounds.hpp"
#include "read/dxf/palette.hpp"
#include "support/strings.hpp"
#include "write/dxf_groups.hpp"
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

struct Layer {
  std::string name;
  /// That of its first curve.
  std::optional<std::uint32_t> colour;
};

std::string layer_name(std::string name) {
  const auto is_forbidden = [](char c) {
    return std::string_view("<>/\\\":;?*|,=`").find(c) != std::string_view::npos;
  };
  std::ranges::replace_if(name, is_forbidden, '_');
  name = trim(dxf_text(name));
  return name.empty() ? "0" : name;
}

Bounds stroke_bounds(const Stroke& stroke) {
  if (const auto* move = std::get_if<Move>(&stroke)) return bounds_of(*move);
  const Bounds own = bounds_of(std::get<Spline>(stroke).control_points());
  return {Vec(place_at(own.low.span())), Vec(place_at(own.high.span()))};
}

class DxfWriter : DxfGroups {
 public:
  std::string write(const std::vector<CadWire>& wires, Unit unit) {
    Bounds bounds = stroke_bounds(wires[0].strokes[0]);
    layer_for({});
    for (const CadWire& wire : wires) {
      layer_for(wire.result.pen);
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
    const std::string body = take_text();
    section("HEADER", [&] { header(bounds, unit); });
    return take_text() + body + "  0\nEOF\n";
  }

 private:
  Handle fresh() { return static_cast<Handle>(next_handle_++); }

  const Layer& layer_for(const Pen& pen) {
    const std::string name = layer_name(pen.layer);
    return layers_.try_emplace(to_lower(name), Layer{name, pen.colour}).first->second;
  }

  /// Older programs go by the number in the palette, and newer ones by the exact colour.
  void put_colour(std::optional<std::uint32_t> colour) {
    const int number = colour ? dxf::palette_number(*colour) : dxf::default_colour;
    put(62, number);
    if (colour && dxf::palette_colour(number) != colour) put(420, *colour);
  }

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
    std::vector<std::string_view> names;
    for (const auto& entry : layers_) names.push_back(entry.second.name);
    auto layer = layers_.begin();
    table("LAYER", "AcDbLayerTableRecord", names, [&] {
      put_colour(layer++->second.colour);
      put(6, "Continuous", 370, -3, 390, normal_plot_style);
    });
    table("STYLE", "AcDbTextStyleTableRecord", {"Standard"},
          [&] { put(40, 0.0, 41, 1.0, 50, 0.0, 71, 0, 42, 2.5, 3, "txt", 4, ""); });
    table("VIEW", "", {});
    table("UCS", "", {});
    table("APPID", "AcDbRegAppTableRecord", {"ACAD", "BATTEN"});
    table("DIMSTYLE", "AcDbDimStyleTableRecord", {"Standard"});
    table("BLOCK_RECORD", "AcDbBlockTableRecord", {"*Model_Space", "*Paper_Space"});
  }

  void entity(std::string_view type, Handle owner, const Pen& pen = {}) {
    put(0, type, 5, fresh(), 330, owner, 100, "AcDbEntity");
    if (owner == paper_space) put(67, 1);
    const Layer& layer = layer_for(pen);
    put(8, layer.name);
    if (pen.colour != layer.colour) put_colour(pen.colour);
  }

  void block(std::string_view name, Handle record) {
    entity("BLOCK", record);
    put(100, "AcDbBlockBegin", 2, name, 70, 0, 10, 0.0, 20, 0.0, 30, 0.0, 3, name, 1, "");
    entity("ENDBLK", record);
    put(100, "AcDbBlockEnd");
  }

  void draw(const CadWire& wire) {
    for (const DxfEntity& each : dxf_entities(wire)) {
      entity(dxf_type(each), model_space, wire.result.pen);
      put_geometry(each);
      if (!wire.result.name.empty()) put(1001, "BATTEN", 1000, dxf_text(wire.result.name));
    }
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

  /// By their names in lower case.
  std::map<std::string, Layer> layers_;
  unsigned next_handle_ = first_free;
};

}  // namespace

std::string write_dxf(const Document& document, const WriteOptions& options) {
  return DxfWriter().write(cad_wires(document, options, "DXF"), document.unit);
}

}  // namespace batten
