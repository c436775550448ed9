// Gives each path, polyline and polygon new path data, and leaves every other byte as it is.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "read/svg/path_data.hpp"
#include "read/svg/scene.hpp"
#include "read/text.hpp"
#include "rewrite/drawing/refitter.hpp"
#include "rewrite/drawing/rewrite_drawing.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"
#include "write/svg_path.hpp"

namespace batten {
namespace {

using svg::Element;

/// What all the appearances of a shape have in common.
struct Appearances {
  std::string path_data;
  double stretch = 0;
  bool marks_vertices = false;
};

const char* obstacle_in(const Element& element, const Appearances& seen,
                        const svg::Styles& styles) {
  if (!is_one_of(element.tag, {"path", "polyline", "polygon"}))
    return "lines, rectangles and ellipses are exact as they are";
  if (seen.marks_vertices) return "markers sit on the vertices";
  if (styles.sets(element, "d") || std::ranges::any_of(element.children, [](const Element* child) {
        return (*child)["attributeName"] == "d" || (*child)["attributeName"] == "points";
      })) {
    return "a style or an animation sets the shape";
  }
  if (element.tag != "path" && (styles.selects_type(element.tag) || styles.selects_type("path")))
    return "the style sheet would treat a path differently";
  return nullptr;
}

std::string fitted_data(const Original& original) {
  std::string data;
  auto fit = original.fits.begin();
  for (const Trace& path : original.paths) {
    if (never_moves(path)) {
      // With round caps, it is a dot.
      data += fmt::format("M{} {}h0", path.points[0][0], path.points[0][1]);
    } else {
      append_svg_path(data, *fit++, {});
    }
  }
  return data;
}

/// An attribute as it stands in the source, from its name to its closing quote.
std::string_view source_of(const svg::Attribute& attribute, std::string_view source) {
  const std::size_t open = source.find_first_of("\"'", attribute.offset);
  return source.substr(attribute.offset,
                       source.find(source[open], open + 1) + 1 - attribute.offset);
}

void add_edits(const Element& element, const std::string& data, std::string_view source,
               std::vector<Edit>& edits) {
  const bool is_path = element.tag == "path";
  const std::string_view old = source_of(*element.find(is_path ? "d" : "points"), source);
  edits.push_back({old, fmt::format("d={0}{1}{0}", old.back(), data)});
  if (is_path) return;
  edits.push_back({source.substr(element.offset, element.tag.size()), "path"});
  const svg::Attribute& last = element.attributes.back();
  const std::size_t end = source.find('>', last.offset + source_of(last, source).size());
  if (source[end - 1] == '/') return;
  const std::size_t name = source.rfind('<', element.offset) + 1;
  const std::string closing =
      "</" + std::string(source.substr(name, element.offset - name)) + std::string(element.tag);
  const std::size_t tag = source.find(closing, end) + closing.size() - element.tag.size();
  edits.push_back({source.substr(tag, element.tag.size()), "path"});
}

RewriteReport rewrite_text(std::string source, const std::filesystem::path& target,
                           const RewriteOptions& options) {
  Drawing remarks;
  if (is_wide(source)) {
    source = decode_text(std::move(source));
    if (source.starts_with("<?xml")) source.replace(0, source.find('>'), R"(<?xml version="1.0"?)");
    remarks.note("the text is written as UTF-8");
  }
  const svg::Tree tree(source);
  const svg::Styles styles(tree, remarks);
  // What a reader leaves out or assumes does not matter here, since it all stays.
  Drawing ignored;
  const svg::Sheet sheet = svg::sheet_of(tree, styles, options.tolerance_unit ? remarks : ignored);
  std::map<std::size_t, Appearances> shapes;
  svg::for_each_shape(tree, styles, sheet, options.read, ignored, [&](const svg::Shown& shown) {
    Appearances& seen = shapes[shown.element.index];
    if (seen.path_data.empty()) seen.path_data = shown.path_data;
    seen.stretch = std::max(seen.stretch, shown.transform.stretch());
    seen.marks_vertices |= shown.marks_vertices;
  });
  std::erase_if(shapes, [](const auto& entry) { return !std::isnormal(entry.second.stretch); });

  Dataset measure;
  svg::describe(sheet, measure);
  Refitter refitter(options, measure, Format::svg);
  std::vector<Original> originals;
  Drawing drawing;
  for (const auto& [index, seen] : shapes) {
    const Element& element = tree.elements()[index];
    drawing.use_flatness(refitter.flatness(seen.stretch));
    const svg::PathSize size =
        in_context(fmt::format("the element at byte {}", element.offset),
                   [&, &data = seen.path_data] { return svg::draw_path(data, {}, "", drawing); });
    originals.push_back({std::exchange(drawing.paths(), {}), seen.stretch, size.segments,
                         size.is_free_form, obstacle_in(element, seen, styles)});
  }
  refitter.fit_all(originals);

  std::vector<Edit> edits;
  auto shape = shapes.begin();
  for (const Original& original : originals) {
    const auto& [index, seen] = *shape++;
    const std::string data = original.fits.empty() ? "" : fitted_data(original);
    // Each command is written out, and a loop returns to its start before it closes.
    const auto segments = static_cast<std::size_t>(std::ranges::count_if(
        data, [](char c) { return std::string_view("hLQCA").find(c) != std::string_view::npos; }));
    if (refitter.accepts(original, segments, data.size() > seen.path_data.size()))
      add_edits(tree.elements()[index], data, source, edits);
  }
  return std::move(refitter).finish(source, std::move(edits), remarks.notes(), target);
}

}  // namespace

RewriteReport rewrite_svg(const std::filesystem::path& source, const std::filesystem::path& target,
                          const RewriteOptions& options) {
  std::string bytes = read_file(source);
  return in_context(source.string(),
                    [&] { return rewrite_text(std::move(bytes), target, options); });
}

}  // namespace batten
