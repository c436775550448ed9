// The curves that a DXF file shows, joined end to end into outlines.
#include <fmt/format.h>

#include <utility>

#include "read/dxf/scene.hpp"
#include "read/dxf/shapes.hpp"
#include "read/formats.hpp"
#include "read/join.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

/// batten's own files name each curve in the data that an application may add to an entity.
std::string name_of_curve(const dxf::Shown& shown) {
  const std::vector<dxf::Group>& groups = shown.entity.groups;
  for (std::size_t i = 0; i + 1 < groups.size(); ++i) {
    if (groups[i].code == 1001 && groups[i].value == "BATTEN" && groups[i + 1].code == 1000)
      return dxf::name_from(groups[i + 1].value);
  }
  return shown.pen.layer;
}

std::string stroke_kind(std::string_view name, const Pen& pen, bool by_colour) {
  return fmt::format("{}\n{}\n{}", name, to_lower(pen.layer),
                     by_colour ? pen.colour.value_or(~0U) : 0);
}

/// Some programs colour the entities of one outline by their state, such as how well constrained.
void join_across_colours(const ReadOptions& options, Drawing& drawing) {
  Joiner joiner(options.flatness);
  for (const Trace& path : drawing.paths())
    joiner.add_kind(stroke_kind(path.name, path.pen, false));
  const std::size_t before = drawing.paths().size();
  if (joiner.join_loops(drawing.paths()).size() < before)
    drawing.note("an outline of several colours takes that of its first entity");
}

}  // namespace

Dataset read_dxf(std::string_view bytes, const ReadOptions& options) {
  const dxf::File file = dxf::parse_file(bytes);
  Joiner joiner(options.flatness);
  Drawing drawing(joiner.flatness());
  dxf::for_each_curve(file, options, drawing, [&](const dxf::Shown& shown) {
    const std::string name = name_of_curve(shown);
    drawing.use_pen(shown.pen);
    dxf::draw_curve(shown.entity, shown.placement, name, drawing);
    joiner.add_kind(stroke_kind(name, shown.pen, true));
  });
  joiner.join(drawing.paths());
  join_across_colours(options, drawing);
  Dataset dataset = std::move(drawing).finish("lines, arcs or curves");
  const Dataset measure = dxf::measure_of(file);
  dataset.unit = measure.unit;
  dataset.scale = measure.scale;
  return dataset;
}

}  // namespace batten
