#include "read/maps/wkt_syntax.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

struct GeometryType {
  std::string_view name;
  /// The parentheses around each list of positions. Negative for a type that is not read.
  int levels;
};

constexpr std::array<GeometryType, 15> geometry_types{{{"point", 1},
                                                       {"multipoint", 1},
                                                       {"linestring", 1},
                                                       {"linearring", 1},
                                                       {"multilinestring", 2},
                                                       {"polygon", 2},
                                                       {"triangle", 2},
                                                       {"multipolygon", 3},
                                                       {"geometrycollection", 0},
                                                       {"circularstring", -1},
                                                       {"compoundcurve", -1},
                                                       {"curvepolygon", -1},
                                                       {"multicurve", -1},
                                                       {"multisurface", -1},
                                                       {"polyhedralsurface", -1}}};

class WktScanner {
 public:
  explicit WktScanner(std::string_view text) : rest_(trim(text)) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] bool in_degrees() const { return in_degrees_; }

  /// Whether a geometry starts here, rather than a title such as "Point (mm)".
  [[nodiscard]] bool at_geometry() const {
    WktScanner ahead = *this;
    if (ahead.take_type() == nullptr) return false;
    for (std::size_t depth = 0; depth < max_wkt_depth; ++depth) {
      if (ahead.take("empty")) return true;
      if (!ahead.take("(")) return depth > 0 && ahead.take_coordinate() && ahead.take_coordinate();
      ahead.take_type();
    }
    return true;
  }

  bool take(std::string_view word) {
    if (to_lower(rest_.substr(0, word.size())) != word) return false;
    rest_ = trim(rest_.substr(word.size()));
    return true;
  }

  void read_geometry(std::string_view name, Features& features, std::size_t depth = 0) {
    if (depth == max_wkt_depth)
      throw InvalidInput(fmt::format("the geometry is nested more than {} deep", max_wkt_depth));
    const std::string_view start = rest_;
    const GeometryType* type = take_type();
    if (type == nullptr) fail("a type of geometry");
    if (type->levels < 0) {
      throw InvalidInput(fmt::format("{} is not read; export it as lines or polygons",
                                     in_quotes(trim(start.substr(0, start.find('('))))));
    }
    if (type->levels > 0) return read_lists(*type, type->levels, name, features);
    read_list(features, [&] { read_geometry(name, features, depth + 1); });
  }

 private:
  [[noreturn]] void fail(std::string_view wanted) const {
    throw InvalidInput(fmt::format("bad WKT: expected {} at {}", wanted,
                                   rest_.empty() ? "its end" : in_quotes(rest_.substr(0, 80))));
  }

  std::optional<double> take_coordinate() {
    const std::optional<double> number = take_number(rest_);
    rest_ = trim(rest_);
    return number;
  }

  const GeometryType* take_type() {
    if (take("srid=")) {
      in_degrees_ = take_coordinate() == 4326.0;
      take(";");
    }
    const auto* const type =
        std::ranges::find_if(geometry_types, [&](const GeometryType& t) { return take(t.name); });
    if (type == geometry_types.end()) return nullptr;
    const bool has_z = take("z");
    third_is_measure_ = take("m") && !has_z;
    return type;
  }

  template <class Read>
  void read_list(Features& features, const Read& read_item) {
    if (take("empty")) return features.skip("empty geometry");
    if (!take("(")) fail("(");
    for (bool more = true; more; more = take(",")) read_item();
    if (!take(")")) fail("a comma or )");
  }

  void read_lists(const GeometryType& type, int levels, std::string_view name, Features& features) {
    std::vector<Vec> positions;
    read_list(features, [&] {
      if (levels > 1 || (type.name == "multipoint" && levels == 1 && !at_number())) {
        read_lists(type, levels - 1, name, features);
      } else if (type.name.ends_with("point")) {
        features.add_point("POINT", read_position());
      } else {
        positions.push_back(read_position());
      }
    });
    features.add_path(name, positions, !type.name.ends_with("linestring"));
  }

  [[nodiscard]] bool at_number() const { return WktScanner(*this).take_coordinate().has_value(); }

  Vec read_position() {
    const std::optional<double> x = take_coordinate();
    const std::optional<double> y = take_coordinate();
    if (!x || !y) fail("a number");
    const double third = take_coordinate().value_or(0);
    take_coordinate();  // A measure is no part of the shape.
    return xyz(*x, *y, third_is_measure_ ? 0 : third);
  }

  std::string_view rest_;
  bool third_is_measure_ = false;
  bool in_degrees_ = false;
};

}  // namespace

bool starts_with_wkt(std::string_view text) { return WktScanner(text).at_geometry(); }

bool parse_wkt(std::string_view text, std::string_view name, Features& features) {
  WktScanner scanner(text);
  while (!scanner.at_end()) {
    scanner.read_geometry(name, features);
    if (!scanner.take(";")) scanner.take(",");
  }
  return scanner.in_degrees();
}

}  // namespace batten
