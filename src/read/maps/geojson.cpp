// Lines, the rings of polygons, or else points (RFC 7946), in the coordinates that the file has.
#include "read/formats.hpp"
#include "read/json.hpp"
#include "read/maps/features.hpp"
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
void add_paths(const Json& list, int depth, bool rings, std::string_view name, Features& features) {
  if (!list.is_array()) throw InvalidInput("\"coordinates\" has too few levels for its type");
  std::vector<Vec> positions;
  for (const Json& item : list) {
    if (depth > 0) {
      add_paths(item, depth - 1, rings, name, features);
    } else {
      positions.push_back(position_of(item));
    }
  }
  features.add_path(name, positions, rings);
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

void add_object(const Json& object, std::string_view name, Features& features) {
  if (object.is_null()) return features.skip("feature with no geometry");
  const std::string type = object.at("type");
  const bool rings = type.ends_with("Polygon");
  if (type == "Feature") {
    add_object(object.at("geometry"), name_of(object), features);
  } else if (type == "FeatureCollection" || type == "GeometryCollection") {
    for (const Json& part : list_in(object, type[0] == 'F' ? "features" : "geometries")) {
      add_object(part, name, features);
    }
  } else if (rings || type.ends_with("LineString")) {
    const int depth = (rings ? 1 : 0) + (type.starts_with("Multi") ? 1 : 0);
    add_paths(object.at("coordinates"), depth, rings, name, features);
  } else if (type == "Point") {
    if (const Json& position = list_in(object, "coordinates"); !position.empty())
      features.add_point("Point", position_of(position));
  } else if (type == "MultiPoint") {
    for (const Json& position : list_in(object, "coordinates"))
      features.add_point("Point", position_of(position));
  } else {
    throw InvalidInput(fmt::format("{} is not a GeoJSON type", in_quotes(type)));
  }
}

/// Files from before the RFC may name another system of coordinates.
bool is_in_degrees(const Json& root) {
  if (!root.contains("crs") || root["crs"].is_null()) return true;
  const std::string system = root["crs"].dump();
  return system.find("CRS84") != std::string::npos || system.find("4326") != std::string::npos;
}

}  // namespace

Dataset read_geojson(std::string_view text) {
  return with_json(text, [](const Json& root) {
    if (!root.contains("type")) {
      throw InvalidInput(root.contains("splines")
                             ? "this file holds splines, not points; use eval or convert"
                             : "this JSON has no \"type\", so it is not GeoJSON");
    }
    Features features;
    add_object(root, "", features);
    Dataset dataset = std::move(features).finish();
    if (is_in_degrees(root)) mark_geographic(dataset);
    return dataset;
  });
}

}  // namespace batten
