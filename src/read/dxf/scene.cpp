#include "read/dxf/scene.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>
#include <numbers>

#include <batten/error.hpp>

#include "read/dxf/palette.hpp"
#include "read/dxf/shapes.hpp"
#include "read/layer_choice.hpp"
#include "support/unicode.hpp"

namespace batten::dxf {
namespace {

constexpr int colour_of_block = 0;
constexpr int colour_of_layer = 256;
constexpr unsigned frozen_flag = 1;
constexpr unsigned external_flag = 4;

/// The millimetres in each unit of $INSUNITS, from 1. The last four are those of US surveys.
constexpr std::array<double, 24> unit_lengths{25.4,
                                              304.8,
                                              1609344,
                                              1,
                                              10,
                                              1e3,
                                              1e6,
                                              25.4e-6,
                                              25.4e-3,
                                              914.4,
                                              1e-7,
                                              1e-6,
                                              1e-3,
                                              100,
                                              1e4,
                                              1e5,
                                              1e12,
                                              1.495978707e14,
                                              9.4607304725808e18,
                                              3.0856775814914e19,
                                              1.2e6 / 3937,
                                              1e5 / 3937,
                                              3.6e6 / 3937,
                                              6.336e9 / 3937};

/// The columns and rows of an INSERT.
std::array<int, 2> grid_of(const Record& insert) {
  return {std::max(insert.integer(70), 1), std::max(insert.integer(71), 1)};
}

void check_depth(std::size_t depth) {
  if (depth > max_block_depth)
    throw InvalidInput(fmt::format("the blocks are nested more than {} deep", max_block_depth));
}

/// Works out how much the blocks expand to, without expanding them.
class Census {
 public:
  explicit Census(const File& file) : file_(file) {}

  void check() {
    Copies copies;
    for (const Record& entity : file_.model.entities) add_copies(entity, 0, copies);
    copies.check("the blocks", "entities");
  }

 private:
  void add_copies(const Record& entity, std::size_t depth, Copies& copies) {
    const Block* block = entity.type() == "INSERT" ? file_.block_of(entity) : nullptr;
    if (block == nullptr) return;
    const auto [columns, rows] = grid_of(entity);
    copies.add(contents_of(*block, depth + 1), static_cast<double>(columns) * rows);
  }

  Copies contents_of(const Block& block, std::size_t depth) {
    const auto [entry, is_new] = known_.try_emplace(&block);
    std::optional<Copies>& known = entry->second;
    if (known) return *known;
    if (!is_new)
      throw InvalidInput(fmt::format("the block {} holds itself", in_quotes(block.head.text(2))));
    check_depth(depth);
    Copies copies{.items = 1};
    for (const Record& entity : block.entities) {
      copies.add({1, static_cast<double>(entity.bytes().size())});
      add_copies(entity, depth, copies);
    }
    known = copies;
    return copies;
  }

  const File& file_;
  /// Unset for the blocks that are being counted.
  std::map<const Block*, std::optional<Copies>> known_;
};

/// What the entities of a block take from the INSERT that shows it.
struct Inherited {
  Placement placement{};
  std::string_view layer = "0";
  std::optional<std::uint32_t> colour{};
  std::size_t depth = 0;
};

std::optional<std::uint32_t> own_colour(const Record& record) {
  if (const Group* exact = record.find(420))
    return static_cast<std::uint32_t>(exact->integer()) & 0xFFFFFFU;
  return palette_colour(std::abs(record.integer(62)));
}

class Scene {
 public:
  Scene(const File& file, const ReadOptions& options, Drawing& drawing,
        const std::function<void(const Shown&)>& visit)
      : file_(file), choice_(options.layers), drawing_(drawing), visit_(visit) {}

  void show() {
    show(file_.model, {});
    choice_.check();
  }

 private:
  void show(const Block& block, const Inherited& outer) {
    check_depth(outer.depth);
    for (const Record& entity : block.entities) {
      const std::string_view own_layer = entity.text(8);
      const std::string_view layer =
          own_layer.empty() || own_layer == "0" ? outer.layer : own_layer;
      if (!is_shown(entity, layer, outer.depth)) continue;
      const std::optional<std::uint32_t> colour = colour_of(entity, layer, outer);
      if (entity.type() == "INSERT") {
        insert(entity, {outer.placement, layer, colour, outer.depth + 1});
      } else if (is_curve(entity)) {
        visit_({entity, block, outer.placement, {layer == "0" ? "" : name_from(layer), colour}});
      } else {
        drawing_.skip(entity.type() == "POLYLINE" && entity.parts.size() > 1 ? "mesh"
                                                                             : entity.type());
      }
    }
  }

  /// A frozen layer hides all that is inserted on it; one that is off, only its own entities.
  bool is_shown(const Record& entity, std::string_view layer, std::size_t depth) {
    const auto skipped = [&](std::string_view what) {
      drawing_.skip(what);
      return false;
    };
    if (depth == 0 && entity.integer(67) == 1) return skipped("entity in paper space");
    if (entity.integer(60) == 1) return skipped("invisible entity");
    if (choice_.names(name_from(layer))) return true;
    const bool is_insert = entity.type() == "INSERT";
    if (!is_insert && !choice_.takes_all()) return skipped("entity on another layer");
    const Record* entry = file_.layer(layer);
    if (entry == nullptr) return true;
    if (entry->has_flag(frozen_flag)) return skipped("entity on a frozen layer");
    return is_insert || entry->integer(62) >= 0 || skipped("entity on a layer that is off");
  }

  [[nodiscard]] std::optional<std::uint32_t> colour_of(const Record& entity, std::string_view layer,
                                                       const Inherited& outer) const {
    const int number = entity.integer(62, colour_of_layer);
    if (entity.find(420) != nullptr) return own_colour(entity);
    if (number == colour_of_block) return outer.colour;
    const Record* source = number == colour_of_layer ? file_.layer(layer) : &entity;
    return source == nullptr ? std::nullopt : own_colour(*source);
  }

  void insert(const Record& entity, Inherited inner) {
    const Block* block = file_.block_of(entity);
    if (block == nullptr) return drawing_.skip("INSERT of a missing block");
    if (block->head.has_flag(external_flag) && block->entities.empty())
      return drawing_.skip("INSERT of another file");
    const double angle = entity.number(50) * std::numbers::pi / 180;
    const Placement turned = inner.placement * plane_of(entity) *
                             Placement{{xyz(std::cos(angle), std::sin(angle)),
                                        xyz(-std::sin(angle), std::cos(angle)), xyz(0, 0, 1)},
                                       entity.point(10)};
    Placement scaled{{xyz(entity.number(41, 1), 0), xyz(0, entity.number(42, 1)),
                      xyz(0, 0, entity.number(43, 1))}};
    const Vec corner = -1 * scaled.direction(block->head.point(10));
    const auto [columns, rows] = grid_of(entity);
    const Vec spacing = xyz(entity.number(44), entity.number(45));
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        scaled.origin = corner + xyz(column * spacing[0], row * spacing[1]);
        inner.placement = turned * scaled;
        show(*block, inner);
      }
    }
  }

  const File& file_;
  LayerChoice choice_;
  Drawing& drawing_;
  const std::function<void(const Shown&)>& visit_;
};

}  // namespace

void for_each_curve(const File& file, const ReadOptions& options, Drawing& drawing,
                    const std::function<void(const Shown&)>& visit) {
  Census(file).check();
  if (file.clips_blocks) drawing.note("blocks that are clipped are read whole");
  Scene(file, options, drawing, visit).show();
}

Dataset measure_of(const File& file) {
  Dataset measure;
  const Group* units = file.variable("$INSUNITS");
  const auto code = static_cast<std::size_t>(units == nullptr ? 0 : units->integer());
  if (code >= 1 && code <= unit_lengths.size()) set_measure(measure, unit_lengths.at(code - 1));
  return measure;
}

}  // namespace batten::dxf
