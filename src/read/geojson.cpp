// Lines and the rings of polygons (RFC 7946), in the coordinates that the file has.
#include "read/drawing.hpp"
#include "read/formats.hpp"
#include "read/json.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

const Json& list_in(const Json& object, const char* key) {
  const Json& list = object.at(key);
  if (!list.is_array()) throw InvalidInput(fmt::format("\"{}\" must be a list", key));
  return list;
}

Vec position_of(const Json& position) {
  if (!position.is_array() || position.size() < 2) {
    throw InvalidInput(fmt::format("{} is not a position", in_quotes(position.dump())));
  }
  return xyz(position[0], position[1], position.size() > 2 ? position[2].get<double>() : 0);
}

/// Adds the paths that lie `depth` lists deep.
void add_paths(const Json& list, int depth, bool rings, std::string_view name, Drawing& drawing) {
  if (!list.is_array()) throw InvalidInput("\"coordinates\" has too few levels for its type");
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (depth > 0) {
      add_paths(list[i], depth - 1, rings, name, drawing);
    } else if (i > 0) {
      drawing.line_to(position_of(list[i]));
    } else {
      drawing.start_path(name, position_of(list[i]));
      if (rings) drawing.close_path();
    }
  }
}

std::string name_of(const Json& feature) {
  const auto properties = feature.find("properties");
  for (const char* key : {"name", "Name", "NAME"}) {
    if (properties != feature.end() && properties->contains(key) &&
        (*properties)[key].is_string()) {
      return (*properties)[key];
    }
  }
  return "";
}

void add_object(const Json& object, std::string_view name, Drawing& drawing) {
  if (object.is_null()) return drawing.skip("feature with no geometry");
  const std::string type = object.at("type");
  const bool rings = type.ends_with("Polygon");
  if (type == "Feature") {
    add_object(object.at("geometry"), name_of(object), drawing);
  } else if (type == "FeatureCollection" || type == "GeometryCollection") {
    for (const Json& part : list_in(object, type[0] == 'F' ? "features" : "geometries")) {
      add_object(part, name, drawing);
    }
  } else if (rings || type.ends_with("LineString")) {
    const int depth = (rings ? 1 : 0) + (type.starts_with("Multi") ? 1 : 0);
    add_paths(object.at("coordinates"), depth, rings, name, drawing);
  } else if (type == "Point" || type == "MultiPoint") {
    drawing.skip(type);
  } else {
    throw InvalidInput(fmt::format("{} is not a GeoJSON type", in_quotes(type)));
  }
}

}  // namespace

Dataset read_geojson(std::string_view text) {
  return with_json(text, [](const Json& root) {
    if (!root.contains("type")) {
      throw InvalidInput(root.contains("splines")
                             ? "this file holds splines, not points; use eval or convert"
                             : "this JSON has no \"type\", so it is not GeoJSON");
    }
    Drawing drawing;
    add_object(root, "", drawing);
    return std::move(drawing).finish("lines or polygons");
  });
}

}  // namespace batten
