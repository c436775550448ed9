// Paths and basic shapes, in the user units of the outermost element.
#include "read/formats.hpp"
#include "read/text.hpp"

#ifdef BATTEN_WITHOUT_SVG

batten::Dataset batten::read_svg(std::string_view /*text*/, const ReadOptions& /*options*/) {
  throw InvalidInput(
      "this build cannot read SVG; install pugixml (Debian: libpugixml-dev) and build batten "
      "again");
}

#else

#include <pugixml.hpp>

#include <cmath>

#include "read/numbers.hpp"
#include "read/svg_syntax.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

constexpr int max_svg_depth = 256;

std::string_view tag_of(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return name.starts_with("svg:") ? name.substr(4) : name;
}

bool is_hidden(const pugi::xml_node& node) {
  std::string style = node.attribute("style").value();
  std::erase_if(style, is_space);
  return node.attribute("display").value() == std::string_view("none") ||
         style.find("display:none") != std::string::npos;
}

double length_in(const pugi::xml_node& node, const char* name, double fallback = 0) {
  std::string_view text = trim(node.attribute(name).value());
  if (text.empty()) return fallback;
  const std::optional<double> value = take_number(text);
  if (!value || !is_one_of(text, {"", "px"})) {
    throw InvalidInput(fmt::format("{} is not a length in user units", name));
  }
  return *value;
}

std::string rectangle_path(const pugi::xml_node& node) {
  const double width = length_in(node, "width");
  const double height = length_in(node, "height");
  const double rx = std::min(length_in(node, "rx", length_in(node, "ry")), width / 2);
  const double ry = std::min(length_in(node, "ry", length_in(node, "rx")), height / 2);
  const auto corner = [&](double dx, double dy) {
    return rx > 0 && ry > 0 ? fmt::format("a{} {} 0 0 1 {} {}", rx, ry, dx, dy) : "";
  };
  return fmt::format("M{} {}h{}{}v{}{}h{}{}v{}{}z", length_in(node, "x") + rx, length_in(node, "y"),
                     width - 2 * rx, corner(rx, ry), height - 2 * ry, corner(-rx, ry),
                     2 * rx - width, corner(-rx, -ry), 2 * ry - height, corner(rx, -ry));
}

/// An element as path data, if it is a shape.
std::optional<std::string> path_of(const pugi::xml_node& node) {
  const std::string_view tag = tag_of(node);
  if (tag == "path") return node.attribute("d").value();
  if (tag == "rect") return rectangle_path(node);
  if (tag == "polyline" || tag == "polygon") {
    const std::string_view points = trim(node.attribute("points").value());
    return points.empty() ? "" : fmt::format("M{}{}", points, tag == "polygon" ? "z" : "");
  }
  if (tag == "line") {
    return fmt::format("M{} {} {} {}", length_in(node, "x1"), length_in(node, "y1"),
                       length_in(node, "x2"), length_in(node, "y2"));
  }
  if (tag != "circle" && tag != "ellipse") return {};
  const double rx = length_in(node, tag == "circle" ? "r" : "rx");
  const double x = length_in(node, "cx");
  return fmt::format("M{0} {2}A{3} {4} 0 0 1 {1} {2}A{3} {4} 0 0 1 {0} {2}z", x + rx, x - rx,
                     length_in(node, "cy"), rx, length_in(node, "ry", rx));
}

void draw_element(const pugi::xml_node& node, const Transform& outer, int depth, Drawing& drawing) {
  if (depth > max_svg_depth) {
    throw InvalidInput(fmt::format("the elements are nested more than {} deep", max_svg_depth));
  }
  const std::string_view tag = tag_of(node);
  if (node.type() != pugi::node_element || tag.find(':') != std::string_view::npos ||
      is_one_of(tag, {"defs", "title", "desc", "metadata", "style"})) {
    return;
  }
  if (is_hidden(node)) return drawing.skip("hidden element");
  const bool is_group = depth == 0 || is_one_of(tag, {"g", "a", "switch"});
  const Transform transform =
      in_context(fmt::format("the element at byte {}", node.offset_debug()), [&] {
        const Transform own = outer * parse_transform(node.attribute("transform").value());
        if (const std::optional<std::string> data = path_of(node)) {
          draw_path(*data, own, node.attribute("id").value(), drawing);
        } else if (!is_group) {
          drawing.skip(tag);
        }
        return own;
      });
  for (const pugi::xml_node& child : node.children()) {
    if (is_group) draw_element(child, transform, depth + 1, drawing);
  }
}

/// The unit that a user unit equals, if the width and the view box make it one.
Unit unit_of(const pugi::xml_node& root) {
  std::string_view width = trim(root.attribute("width").value());
  const std::optional<double> size = take_number(width);
  const std::vector<double> view = parse_number_list(root.attribute("viewBox").value());
  if (!size || view.size() != 4 || !is_one_of(width, {"mm", "cm", "in"})) return Unit::none;
  const double millimetres = *size * millimetres_in(width == "in" ? Unit::inch : unit_named(width));
  for (const Unit unit : {Unit::um, Unit::mm, Unit::cm, Unit::m, Unit::inch, Unit::foot}) {
    if (std::abs(millimetres / (view[2] * millimetres_in(unit)) - 1) < 1e-5) return unit;
  }
  return Unit::none;
}

}  // namespace

Dataset read_svg(std::string_view text, const ReadOptions& options) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    throw InvalidInput(fmt::format("bad XML at byte {}: {}", parsed.offset, parsed.description()));
  }
  const pugi::xml_node root = document.document_element();
  if (tag_of(root) != "svg") throw InvalidInput("this XML is not SVG");
  Drawing drawing(options.flatness);
  draw_element(root, {}, 0, drawing);
  Dataset dataset = std::move(drawing).finish("paths or shapes");
  dataset.unit = unit_of(root);
  dataset.y_down = true;
  return dataset;
}

}  // namespace batten

#endif
