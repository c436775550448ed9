// Each segment of a track, and each route. Waypoints are read only if there is nothing else.
#include "read/formats.hpp"
#include "read/markup.hpp"

#ifdef BATTEN_WITHOUT_SVG

batten::Dataset batten::read_gpx(std::string_view /*text*/, const ReadOptions& /*options*/) {
  markup::fail_to_read("GPX");
}

#else

#include <cmath>
#include <limits>

#include "read/dates.hpp"
#include "read/numbers.hpp"
#include "read/select_columns.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

double degrees_in(const markup::Node& point, const char* name) {
  const std::string_view text = trim(point.attribute(name).value());
  const std::optional<double> degrees = parse_number(text);
  if (!degrees || !std::isfinite(*degrees)) {
    throw InvalidInput(fmt::format("the {} of the point at byte {} is {}, not a number", name,
                                   point.offset_debug(), in_quotes(text)));
  }
  return *degrees;
}

/// Longitude, latitude, elevation and time, of which the last two may be NaN.
Points fixes_in(const markup::Node& parent, std::string_view tag) {
  constexpr double missing = std::numeric_limits<double>::quiet_NaN();
  Points fixes(4);
  for (const markup::Node& point : markup::children(parent, tag)) {
    const std::optional<Moment> time = parse_moment(trim(markup::text_in(point, "time")));
    fixes.push_back({degrees_in(point, "lon"), degrees_in(point, "lat"),
                     parse_number(trim(markup::text_in(point, "ele"))).value_or(missing),
                     time ? time->day_first.value_or(missing) : missing});
  }
  return fixes;
}

/// Drops the columns that no point has a value in, and returns the names of the rest.
std::vector<std::string> drop_empty_columns(Dataset& dataset) {
  std::vector<std::string> names;
  std::vector<std::size_t> columns;
  for (std::size_t a = 0; const char* name : {"lon", "lat", "ele", "time"}) {
    bool filled = false;
    for (const Trace& trace : dataset.traces) {
      for (std::size_t row = 0; row < trace.points.size() && !filled; ++row)
        filled = !std::isnan(trace.points[row][a]);
    }
    if (filled) {
      names.emplace_back(name);
      columns.push_back(a);
    }
    ++a;
  }
  for (Trace& trace : dataset.traces) {
    std::vector<double> values;
    for (std::size_t row = 0; row < trace.points.size(); ++row) {
      for (const std::size_t a : columns) values.push_back(trace.points[row][a]);
    }
    trace.points = Points(columns.size(), std::move(values));
  }
  return names;
}

}  // namespace

Dataset read_gpx(std::string_view text, const ReadOptions& options) {
  pugi::xml_document document;
  const markup::Node root = markup::parse(text, document);
  Dataset dataset;
  std::size_t still = 0;
  const auto add = [&](const markup::Node& named, Points fixes) {
    bool moves = false;
    for (std::size_t row = 1; row < fixes.size() && !moves; ++row)
      moves = fixes[row][0] != fixes[0][0] || fixes[row][1] != fixes[0][1];
    if (!moves && !fixes.empty()) ++still;
    if (moves)
      dataset.traces.push_back(
          {std::string(trim(markup::text_in(named, "name"))), std::move(fixes)});
  };
  for (const markup::Node& item : root.children()) {
    if (markup::local(item.name()) == "rte") add(item, fixes_in(item, "rtept"));
    if (markup::local(item.name()) != "trk") continue;
    for (const markup::Node& segment : markup::children(item, "trkseg"))
      add(item, fixes_in(segment, "trkpt"));
  }
  if (still > 0)
    dataset.notes.push_back(fmt::format("skipped {} of one place", counted(still, "track")));
  if (dataset.traces.empty()) {
    add({}, fixes_in(root, "wpt"));
    dataset.notes.emplace_back("it has no track or route, so its waypoints are read as one");
  } else if (const std::size_t count = markup::children(root, "wpt").size(); count > 0) {
    dataset.notes.push_back(fmt::format("skipped {}", counted(count, "waypoint")));
  }
  if (dataset.traces.empty())
    throw InvalidInput("this GPX has no track, route or waypoints with two places");
  select_map_columns(drop_empty_columns(dataset), options, dataset);
  return dataset;
}

}  // namespace batten

#endif
