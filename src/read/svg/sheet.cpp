#include "read/svg/sheet.hpp"

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>

#include "read/svg/shapes.hpp"
#include "support/strings.hpp"

namespace batten::svg {
namespace {

/// Programs round a page and its view box to about six digits.
constexpr double page_rounding = 1e-5;

/// In pixels, or 0 if it is left to the viewer.
double side_of(std::string_view text) {
  if (text.empty() || !(is_digit(text[0]) || text[0] == '.') || text.ends_with('%') ||
      text.ends_with("vw") || text.ends_with("vh")) {
    return 0;
  }
  return Ruler().length(text, 0);
}

}  // namespace

Sheet sheet_of(const Tree& tree, const Styles& styles, Drawing& drawing) {
  const Element& root = tree.root();
  const std::optional<Page> view = parse_view_box(root["viewBox"]);
  // A style such as width: 100% fits the picture into a web page, and leaves its own size alone.
  const auto side = [&](std::string_view name) {
    const double own = side_of(trim(root[name]));
    return own > 0 ? own : side_of(styles.value(root, name));
  };
  Page port{0, 0, side("width"), side("height")};
  const bool has_size = port.width > 0 || port.height > 0;
  Sheet sheet{.page = view};
  if (!view) {
    const auto is_measured = [&](const Element& element) {
      return is_shape(element) && has_physical_lengths(element, styles);
    };
    if (has_size || std::ranges::any_of(tree.elements(), is_measured))
      sheet.millimetres = millimetres_per_pixel;
    if (port.width > 0 && port.height > 0) sheet.page = port;
  } else if (has_size) {
    if (port.width == 0) port.width = port.height * view->width / view->height;
    if (port.height == 0) port.height = port.width * view->height / view->width;
    const Transform map = view_transform(*view, port, root["preserveAspectRatio"]);
    sheet.millimetres = map.a * millimetres_per_pixel;
    if (std::abs(map.d / map.a - 1) > page_rounding) {
      sheet.stretch.d = map.d / map.a;
      drawing.note("the page stretches the drawing out of proportion, and y is read so");
    }
    const Page shown{-map.e / map.a, -map.f / map.a, port.width / map.a, port.height / map.a};
    if (std::abs(shown.width / view->width - 1) + std::abs(shown.height / view->height - 1) >
        page_rounding) {
      sheet.page = shown;
    }
  }
  if (const std::optional<Page> box = view ? view : sheet.page)
    sheet.ruler = {box->width, box->height};
  const Page page = sheet.page.value_or(Page{0, 0, 1, 1});
  if (!std::isnormal(sheet.millimetres.value_or(1)) || !std::isnormal(page.width) ||
      !std::isnormal(page.height) || !std::isfinite(page.x + page.y)) {
    throw InvalidInput("the size of the page is out of range");
  }
  if (has_size && !has_physical_lengths(root, styles) && !is_physical(root["width"]))
    drawing.note("the page is in pixels, which are taken as 96 to the inch");
  return sheet;
}

void describe(const Sheet& sheet, Dataset& dataset) {
  dataset.y_down = true;
  dataset.page = sheet.page;
  if (sheet.millimetres) set_measure(dataset, *sheet.millimetres, page_rounding);
}

}  // namespace batten::svg
