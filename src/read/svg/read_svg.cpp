// The shapes that an SVG file shows, in the user units of its outermost element.
#include <utility>

#include "read/formats.hpp"
#include "read/svg/path_data.hpp"
#include "read/svg/scene.hpp"

namespace batten {

Dataset read_svg(std::string_view text, const ReadOptions& options) {
  const svg::Tree tree(text);
  Drawing drawing(options.flatness);
  const svg::Styles styles(tree, drawing);
  const svg::Sheet sheet = svg::sheet_of(tree, styles, drawing);
  svg::for_each_shape(tree, styles, sheet, options, drawing, [&](const svg::Shown& shown) {
    drawing.use_pen(shown.pen);
    svg::draw_path(shown.path_data, shown.transform, shown.name, drawing);
  });
  Dataset dataset = std::move(drawing).finish("paths or shapes");
  svg::describe(sheet, dataset);
  return dataset;
}

}  // namespace batten
