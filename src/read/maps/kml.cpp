// The lines, rings and tracks of placemarks, or else their points.
#include "read/formats.hpp"
#include "read/markup.hpp"

#ifdef BATTEN_WITHOUT_SVG

batten::Dataset batten::read_kml(std::string_view /*text*/, const ReadOptions& /*options*/) {
  markup::fail_to_read("KML");
}

#else

#include "read/maps/features.hpp"
#include "read/numbers.hpp"
#include "read/select_columns.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

constexpr std::size_t max_kml_depth = 256;

/// Removes "lon,lat" or "lon,lat,alt" from the front of `text`. A track has blanks for the commas.
Vec take_position(std::string_view& text, bool with_commas) {
  const std::string_view start = text;
  Vec position(3);
  std::size_t count = 0;
  for (bool more = true; more && count < 3;) {
    const std::optional<double> number = take_number(text);
    if (!number) break;
    position[count++] = *number;
    text = trim(text);
    more = !with_commas || text.starts_with(',');
    if (with_commas && more) text = trim(text.substr(1));
  }
  if (count < 2)
    throw InvalidInput(
        fmt::format("{} is not a longitude and a latitude", in_quotes(start.substr(0, 80))));
  return position;
}

std::vector<Vec> positions_in(const markup::Node& geometry) {
  std::vector<Vec> positions;
  // Comments may cut the text into parts.
  for (const markup::Node& part : markup::child(geometry, "coordinates").children()) {
    for (std::string_view text = trim(part.value()); !text.empty();)
      positions.push_back(take_position(text, true));
  }
  for (const markup::Node& fix : markup::children(geometry, "coord")) {
    if (std::string_view text = trim(fix.text().get()); !text.empty())
      positions.push_back(take_position(text, false));
  }
  return positions;
}

void add_features(const markup::Node& node, std::string_view name, std::size_t depth,
                  Features& features) {
  if (depth == max_kml_depth)
    throw InvalidInput(fmt::format("the elements are nested more than {} deep", max_kml_depth));
  const std::string_view tag = markup::local(node.name());
  if (is_one_of(tag, {"LineString", "LinearRing", "Track"}))
    return features.add_path(name, positions_in(node), tag == "LinearRing");
  if (tag == "Point") {
    for (const Vec& position : positions_in(node)) features.add_point(tag, position);
    return;
  }
  if (is_one_of(tag, {"NetworkLink", "GroundOverlay", "PhotoOverlay", "Model"}))
    return features.skip(tag);
  if (tag == "Placemark") name = trim(markup::text_in(node, "name"));
  for (const markup::Node& part : node.children()) add_features(part, name, depth + 1, features);
}

}  // namespace

Dataset read_kml(std::string_view text, const ReadOptions& options) {
  pugi::xml_document document;
  Features features;
  add_features(markup::parse(text, document), "", 0, features);
  Dataset dataset = std::move(features).finish();
  std::vector<std::string> names{"lon", "lat", "alt"};
  names.resize(dataset.traces.front().points.dimension());
  select_map_columns(names, options, dataset);
  return dataset;
}

}  // namespace batten

#endif
