// Replaces the entities of each outline, in model space or in its block, and leaves every other
// byte as it is.
#include <algorithm>
#include <map>
#include <utility>

#include "read/dxf/scene.hpp"
#include "read/dxf/shapes.hpp"
#include "read/join.hpp"
#include "read/text.hpp"
#include "rewrite/drawing/dxf_editor.hpp"
#include "rewrite/drawing/rewrite_drawing.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

using dxf::Record;
using Entities = std::vector<const Record*>;

/// A block, with the curves of it that are shown.
struct ShownBlock {
  const dxf::Block* block;
  std::vector<bool> shown;
  /// Of lengths in its own plane, and of all lengths.
  double flat_stretch = 0;
  double stretch = 0;
};

std::string editable(std::string bytes) {
  const bool odd_text =
      !dxf::is_binary(bytes) && (is_wide(bytes) || bytes.find('\n') == std::string::npos);
  return odd_text ? decode_text(std::move(bytes)) : bytes;
}

bool wants_splines(const FitOptions& options) {
  return options.segments != Segments::arcs && options.segments != Segments::tangent_arcs;
}

std::vector<ShownBlock> shown_blocks(const dxf::File& file, const ReadOptions& options) {
  std::vector<ShownBlock> blocks;
  std::map<const dxf::Block*, std::size_t> places;
  // What a reader leaves out does not matter here, since it all stays.
  Drawing ignored;
  dxf::for_each_curve(file, options, ignored, [&](const dxf::Shown& shown) {
    const std::vector<Record>& entities = shown.owner.entities;
    const auto [place, is_new] = places.try_emplace(&shown.owner, blocks.size());
    if (is_new) blocks.push_back({&shown.owner, std::vector<bool>(entities.size())});
    ShownBlock& block = blocks[place->second];
    block.shown[static_cast<std::size_t>(&shown.entity - entities.data())] = true;
    block.flat_stretch = std::max(block.flat_stretch, shown.placement.stretch(2));
    block.stretch = std::max(block.stretch, shown.placement.stretch(3));
  });
  std::erase_if(blocks, [](const ShownBlock& block) { return !std::isnormal(block.flat_stretch); });
  return blocks;
}

bool has_body(const Record& entity) {
  const bool is_polyline = entity.type().ends_with("POLYLINE") || entity.type() == "VERTEX";
  const auto gives_body = [&](const dxf::Group& group) {
    const bool is_width = is_polyline && (group.code == 40 || group.code == 41 || group.code == 43);
    return (is_width || group.code == 39) && group.number() != 0;
  };
  return std::ranges::any_of(entity.groups, gives_body) ||
         std::ranges::any_of(entity.parts, has_body);
}

bool is_tied(const Record* entity) { return entity->find(102) != nullptr; }

/// Adds the outlines of a block, each with its entities.
void add_outlines(const ShownBlock& block, const Refitter& refitter, Drawing& drawing,
                  std::vector<Original>& originals, std::vector<Entities>& sources) {
  Joiner joiner(refitter.flatness(block.stretch));
  drawing.use_flatness(joiner.flatness());
  Entities entities;
  std::vector<std::size_t> segments;
  for (std::size_t i = 0; i < block.shown.size(); ++i) {
    if (!block.shown[i]) continue;
    const Record& entity = *entities.emplace_back(&block.block->entities[i]);
    segments.push_back(dxf::draw_curve(entity, {}, "", drawing));
    joiner.add_kind(traits_of(entity));
  }
  std::vector<Trace> paths = std::exchange(drawing.paths(), {});
  const std::vector<std::vector<std::size_t>> members = joiner.join(paths);
  for (std::size_t k = 0; k < paths.size(); ++k) {
    Original& original = originals.emplace_back();
    original.stretch = lies_flat(paths[k]) ? block.flat_stretch : block.stretch;
    original.paths.push_back(std::move(paths[k]));
    sources.emplace_back();
    for (const std::size_t i : members[k]) {
      sources.back().push_back(entities[i]);
      original.segments += segments[i];
      original.is_free_form |= is_one_of(entities[i]->type(), {"SPLINE", "ELLIPSE", "HELIX"});
      if (has_body(*entities[i])) original.obstacle = "a fit has no width or thickness";
    }
  }
}

std::vector<DxfEntity> entities_for(const Original& original) {
  std::vector<DxfEntity> entities;
  const Document document{original.fits};
  for (const CadWire& wire : cad_wires(document, {}, "DXF"))
    std::ranges::move(dxf_entities(wire), std::back_inserter(entities));
  return entities;
}

std::size_t count_segments(const std::vector<DxfEntity>& entities) {
  std::size_t count = 0;
  for (const DxfEntity& entity : entities) {
    if (const auto* polyline = std::get_if<DxfPolyline>(&entity)) {
      count += polyline->vertices.size() - (polyline->closed ? 0 : 1);
    } else if (const auto* curve = std::get_if<CadCurve>(&entity)) {
      for (std::size_t k = 1; k < curve->knots.size(); ++k)
        count += curve->knots[k] > curve->knots[k - 1] ? 1U : 0U;
    } else {
      ++count;
    }
  }
  return count;
}

RewriteReport rewrite_bytes(std::string_view source, const std::filesystem::path& target,
                            RewriteOptions options) {
  const dxf::File file = dxf::parse_file(source);
  const bool only_arcs = lacks_splines(file);
  Drawing drawing;
  if (only_arcs && wants_splines(options.fit)) {
    options.fit.segments = Segments::arcs;
    options.fit.degree = 3;
    options.fit.method = Method::automatic;
    drawing.note(
        "R12 has no SPLINE, so the curves become lines and arcs; for splines, fit to JSON and "
        "convert that");
  }
  Refitter refitter(options, dxf::measure_of(file), Format::dxf);
  std::vector<Original> originals;
  std::vector<Entities> sources;
  for (const ShownBlock& block : shown_blocks(file, options.read))
    add_outlines(block, refitter, drawing, originals, sources);
  refitter.fit_all(originals);

  DxfEditor editor(file);
  const auto is_spline = [](const DxfEntity& entity) { return dxf_type(entity) == "SPLINE"; };
  for (std::size_t k = 0; k < originals.size(); ++k) {
    const std::vector<DxfEntity> entities = entities_for(originals[k]);
    // A tie goes by the handle, which only one entity can inherit.
    if (std::ranges::any_of(sources[k], is_tied) && !entities.empty() &&
        sources[k].size() + entities.size() > 2) {
      originals[k].obstacle = "a group, a hatch or a dimension is tied to the entities";
    }
    if (only_arcs && std::ranges::any_of(entities, is_spline))
      originals[k].obstacle = "R12 has no helix";
    if (refitter.accepts(originals[k], count_segments(entities)))
      editor.replace(sources[k], entities);
  }
  return std::move(refitter).finish(source, std::move(editor).edits(), drawing.notes(), target);
}

}  // namespace

const char* obstacle_to_dxf(const std::filesystem::path& source, const FitOptions& options) {
  if (!wants_splines(options)) return nullptr;
  std::string bytes = read_file(source);
  return in_context(source.string(), [&]() -> const char* {
    bytes = editable(std::move(bytes));
    const dxf::File file = dxf::parse_file(bytes);
    // Arcs need a tolerance; and where there are only polylines, a newer file loses nothing.
    const bool only_polylines = std::ranges::all_of(file.model.entities, [&](const Record& entity) {
      const Record* layer = file.layer(entity.text(8));
      return entity.type() == "POLYLINE" && dxf::is_curve(entity) && !has_body(entity) &&
             entity.integer(67) == 0 &&
             (layer == nullptr || (!layer->has_flag(1) && layer->integer(62) >= 0));
    });
    return lacks_splines(file) && (!options.tolerance || only_polylines)
               ? "splines, which its version R12 lacks"
               : nullptr;
  });
}

RewriteReport rewrite_dxf(const std::filesystem::path& source, const std::filesystem::path& target,
                          const RewriteOptions& options) {
  std::string bytes = read_file(source);
  return in_context(source.string(),
                    [&] { return rewrite_bytes(editable(std::move(bytes)), target, options); });
}

}  // namespace batten
