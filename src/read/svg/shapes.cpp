#include "read/svg/shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/strings.hpp"

namespace batten::svg {
namespace {

struct Shape {
  const Element& element;
  const Styles& styles;
  const Ruler& ruler;

  [[nodiscard]] std::string_view text(std::string_view name) const {
    return styles.value(element, name);
  }
  [[nodiscard]] double x(std::string_view name) const { return ruler.x(text(name)); }
  [[nodiscard]] double y(std::string_view name) const { return ruler.y(text(name)); }

  /// One that is missing is the same as the other.
  [[nodiscard]] std::array<double, 2> radii() const {
    return {text("rx").empty() ? y("ry") : x("rx"), text("ry").empty() ? x("rx") : y("ry")};
  }
};

std::string rectangle_path(const Shape& shape) {
  const double left = shape.x("x");
  const double top = shape.y("y");
  const double width = shape.x("width");
  const double height = shape.y("height");
  if (width <= 0 || height <= 0) return "";
  auto [rx, ry] = shape.radii();
  if (rx <= 0 || ry <= 0)
    return fmt::format("M{0} {1}H{2}V{3}H{0}V{1}z", left, top, left + width, top + height);
  rx = std::min(rx, width / 2);
  ry = std::min(ry, height / 2);
  return fmt::format("M{1} {4}H{2}{8} {3} {5}V{6}{8} {2} {7}H{1}{8} {0} {6}V{5}{8} {1} {4}z", left,
                     left + rx, left + (width - rx), left + width, top, top + ry,
                     top + (height - ry), top + height, fmt::format("A{} {} 0 0 1", rx, ry));
}

std::string ellipse_path(const Shape& shape) {
  const double radius = shape.ruler.radius(shape.text("r"));
  const auto [rx, ry] = shape.element.tag == "circle" ? std::array{radius, radius} : shape.radii();
  if (rx <= 0 || ry <= 0) return "";
  // In quarters, since the centre of a half turn is badly set by its ends.
  const double x = shape.x("cx");
  const double y = shape.y("cy");
  return fmt::format("M{2} {4}{6} {1} {5}{6} {0} {4}{6} {1} {3}{6} {2} {4}z", x - rx, x, x + rx,
                     y - ry, y, y + ry, fmt::format("A{} {} 0 0 1", rx, ry));
}

/// CSS writes path data as path("...").
std::string_view unwrapped(std::string_view data) {
  if (data == "none") return "";
  const std::size_t open = data.find_first_of("\"'");
  if (!data.starts_with("path(") || open == std::string_view::npos) return data;
  return data.substr(open + 1, data.rfind(data[open]) - open - 1);
}

}  // namespace

bool is_shape(const Element& element) {
  return is_one_of(element.tag,
                   {"path", "polyline", "polygon", "line", "rect", "circle", "ellipse"});
}

std::string path_data_of(const Element& element, const Styles& styles, const Ruler& ruler) {
  const Shape shape{element, styles, ruler};
  const std::string_view tag = element.tag;
  if (tag == "path") return std::string(unwrapped(shape.text("d")));
  if (tag == "rect") return rectangle_path(shape);
  if (tag == "circle" || tag == "ellipse") return ellipse_path(shape);
  if (tag == "line")
    return fmt::format("M{} {} {} {}", shape.x("x1"), shape.y("y1"), shape.x("x2"), shape.y("y2"));
  const std::string_view points = shape.text("points");
  return points.empty() ? "" : fmt::format("M{}{}", points, tag == "polygon" ? "z" : "");
}

bool has_physical_lengths(const Element& element, const Styles& styles) {
  return std::ranges::any_of(
      std::array{"width", "height", "r", "rx", "ry", "x1", "y1", "x2", "y2"},
      [&](std::string_view name) { return is_physical(styles.value(element, name)); });
}

}  // namespace batten::svg
