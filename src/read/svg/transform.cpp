#include "read/svg/transform.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "read/svg/scanner.hpp"

namespace batten::svg {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;

constexpr std::array<std::pair<std::string_view, double>, 6> pixels_in_unit{{{"mm", 96 / 25.4},
                                                                             {"cm", 960 / 25.4},
                                                                             {"q", 24 / 25.4},
                                                                             {"in", 96},
                                                                             {"pt", 96.0 / 72},
                                                                             {"pc", 16}}};

struct Quantity {
  std::optional<double> number;
  std::string unit;
};

Quantity quantity_of(std::string_view text) {
  text = trim(text);
  const std::optional<double> number = take_number(text);
  return {number, to_lower(trim(text))};
}

double degrees_in(std::string_view text) {
  const auto [number, unit] = quantity_of(text);
  if (!number || !is_one_of(unit, {"", "deg", "rad", "grad", "turn"}))
    throw InvalidInput(fmt::format("{} is not an angle", in_quotes(text)));
  if (unit == "rad") return *number / radians_per_degree;
  if (unit == "turn") return *number * 360;
  return unit == "grad" ? *number * 0.9 : *number;
}

Transform about(const Transform& transform, double x, double y) {
  return Transform{.e = x, .f = y} * transform * Transform{.e = -x, .f = -y};
}

/// Nothing, unless the name and the count of values make a transform of the plane.
std::optional<Transform> transform_named(std::string_view name,
                                         const std::vector<std::string_view>& v,
                                         const Ruler& ruler) {
  const std::size_t count = v.size();
  const auto n = [&](std::size_t k) { return ruler.length(v[k], 1); };
  const auto slant = [&](std::size_t k) {
    return k < count ? std::tan(degrees_in(v[k]) * radians_per_degree) : 0;
  };
  if (count == 6 && name == "matrix") return Transform{n(0), n(1), n(2), n(3), n(4), n(5)};
  if (count == 3 && name == "rotate") return about(rotation(degrees_in(v[0])), n(1), n(2));
  if ((count == 2 && name == "translate") || (count == 3 && name == "translate3d"))
    return Transform{.e = ruler.x(v[0]), .f = ruler.y(v[1])};
  if ((count == 2 && name == "scale") || (count == 3 && name == "scale3d"))
    return Transform{.a = n(0), .d = n(1)};
  if (count == 2 && name == "skew") return Transform{.b = slant(1), .c = slant(0)};
  if (count != 1) return {};
  if (is_one_of(name, {"translate", "translatex"})) return Transform{.e = ruler.x(v[0])};
  if (name == "translatey") return Transform{.f = ruler.y(v[0])};
  if (name == "translatez") return Transform{};
  if (name == "scale") return Transform{.a = n(0), .d = n(0)};
  if (name == "scalex") return Transform{.a = n(0)};
  if (name == "scaley") return Transform{.d = n(0)};
  if (is_one_of(name, {"rotate", "rotatez"})) return rotation(degrees_in(v[0]));
  if (is_one_of(name, {"skew", "skewx"})) return Transform{.c = slant(0)};
  if (name == "skewy") return Transform{.b = slant(0)};
  return {};
}

Vec origin_of(std::string_view text, const Ruler& ruler) {
  std::array<std::string, 2> words{"center", "center"};
  for (std::string& word : words) {
    text = trim(text);
    if (text.empty()) break;
    word = to_lower(text.substr(0, text.find(' ')));
    text.remove_prefix(word.size());
  }
  if (is_one_of(words[0], {"top", "bottom"}) || is_one_of(words[1], {"left", "right"}))
    std::swap(words[0], words[1]);
  for (std::string& word : words) {
    if (is_one_of(word, {"left", "top"})) word = "0";
    if (word == "center") word = "50%";
    if (is_one_of(word, {"right", "bottom"})) word = "100%";
  }
  return xyz(ruler.x(words[0]), ruler.y(words[1]));
}

}  // namespace

Transform Transform::operator*(const Transform& inner) const {
  const Vec x = direction(xyz(inner.a, inner.b));
  const Vec y = direction(xyz(inner.c, inner.d));
  const Vec shift = (*this)(xyz(inner.e, inner.f));
  return {x[0], x[1], y[0], y[1], shift[0], shift[1]};
}

double Transform::stretch() const {
  // The map is the sum of a turn and a reflection, each with a scale.
  return (std::hypot(a + d, b - c) + std::hypot(a - d, b + c)) / 2;
}

Transform rotation(double degrees) {
  const double cosine = std::cos(degrees * radians_per_degree);
  const double sine = std::sin(degrees * radians_per_degree);
  return {cosine, sine, -sine, cosine};
}

double Ruler::length(std::string_view text, double whole) const {
  if (trim(text).empty()) return 0;
  if (const auto [number, unit] = quantity_of(text); number) {
    if (is_one_of(unit, {"", "px"})) return *number;
    if (unit == "%") return *number / 100 * whole;
    if (unit == "em") return *number * font_size;
    if (unit == "ex") return *number * font_size / 2;
    for (const auto& [name, pixels] : pixels_in_unit) {
      if (name == unit) return *number * pixels;
    }
  }
  throw InvalidInput(fmt::format("{} is not a length", in_quotes(text)));
}

double Ruler::radius(std::string_view text) const {
  return length(text, std::hypot(width, height) / std::numbers::sqrt2);
}

bool is_physical(std::string_view length) {
  const std::string unit = quantity_of(length).unit;
  return std::ranges::any_of(pixels_in_unit, [&](const auto& row) { return row.first == unit; });
}

Transform parse_transform(std::string_view text, std::string_view origin, const Ruler& ruler) {
  Transform whole;
  if (is_one_of(trim(text), {"", "none"})) return whole;
  for (Scanner scanner(text); !scanner.done();) {
    std::string name;
    while (is_letter(scanner.peek()) || is_digit(scanner.peek())) name += scanner.take_character();
    if (scanner.take_character() != '(') scanner.fail("a transform");
    std::vector<std::string_view> values;
    while (scanner.peek() != ')') values.push_back(scanner.quantity());
    scanner.take_character();
    const std::optional<Transform> part = transform_named(to_lower(name), values, ruler);
    if (!part) {
      throw InvalidInput(fmt::format("{} with {} is not a transform of the plane", in_quotes(name),
                                     counted(values.size(), "number")));
    }
    whole = whole * *part;
  }
  if (trim(origin).empty()) return whole;
  const Vec centre = origin_of(origin, ruler);
  return about(whole, centre[0], centre[1]);
}

std::optional<Page> parse_view_box(std::string_view text) {
  std::vector<double> v;
  for (Scanner scanner(text); !scanner.done();) v.push_back(scanner.number());
  if (v.size() != 4 || v[2] <= 0 || v[3] <= 0) return {};
  return Page{v[0], v[1], v[2], v[3]};
}

Transform view_transform(const Page& view, const Page& port, std::string_view aspect) {
  const auto has = [&](std::string_view word) { return aspect.find(word) != std::string::npos; };
  Transform map{.a = port.width / view.width, .d = port.height / view.height};
  if (!has("none")) map.a = map.d = has("slice") ? std::max(map.a, map.d) : std::min(map.a, map.d);
  const auto share = [&](std::string_view least, std::string_view most) {
    if (has(least)) return 0.0;
    return has(most) ? 1 : 0.5;
  };
  map.e = port.x - map.a * view.x + share("xMin", "xMax") * (port.width - map.a * view.width);
  map.f = port.y - map.d * view.y + share("YMin", "YMax") * (port.height - map.d * view.height);
  return map;
}

}  // namespace batten::svg
