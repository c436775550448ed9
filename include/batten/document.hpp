#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <batten/page.hpp>
#include <batten/patch.hpp>
#include <batten/points.hpp>
#include <batten/result.hpp>
#include <batten/surface.hpp>
#include <batten/units.hpp>
#include <batten/unpack.hpp>

namespace batten {

/// The contents of one file of splines.
struct Document {
  std::vector<FitResult> splines{};
  std::vector<SurfaceResult> surfaces{};
  Unit unit = Unit::none;
  /// The y axis points down, as in SVG. Formats for CAD and machines are written with it turned up.
  bool y_down = false;
  std::vector<PatchResult> patches{};
  /// With `Unit::none`: the millimetres that 1 in the coordinates stands for. Formats for CAD and
  /// machines are then written in millimetres.
  std::optional<double> scale{};
  /// With `y_down`: its lower left corner is the origin for CAD and machines.
  std::optional<Page> page{};

  bool operator==(const Document&) const = default;
};

/// Only `json` can be loaded again.
enum class Format { json, svg, dxf, step, iges, csv, gcode, html, stl, obj };

struct WriteOptions {
  /// The points that each spline, each surface and then each patch was fitted to, for pictures.
  /// May be empty.
  std::span<const Points> data{};

  /// The error that a format may add where it cannot hold a spline exactly. Unset: the slack in
  /// its report, or a millionth of its size if it has no tolerance. A mesh gets at least
  /// a twentieth of the tolerance, or a thousandth of the range of the heights.
  std::optional<double> allowance{};

  /// SVG: also draw the data, the control polygon, the knots, the corners and a curvature comb.
  bool annotate = false;

  /// HTML: give each spline a panel of its own, rather than drawing them together.
  bool side_by_side = false;

  /// CSV, STL and OBJ: the points along a spline, or along each side of a surface.
  /// Unset: as many as the allowance needs.
  std::optional<std::size_t> samples{};

  /// G-code: write lines and arcs only, for controllers that lack G5.
  bool arcs = false;

  /// G-code: the feed rate, in the file's units a minute.
  double feed = 600;

  /// G-code: the unit that `feed` is in, if not the file's. With `Unit::mm`, the default feed
  /// suits a file in inches too.
  std::optional<Unit> feed_unit{};

  /// G-code: the height of travel, in the file's units. Unset: 5 mm above the highest point of
  /// curves in space, and for plane curves no Z at all. With it, plane curves are cut at Z 0.
  std::optional<double> safe_z{};

  /// G-code: the feed rate on the way down from that height, in the file's units a minute.
  /// Unset: a third of `feed`.
  std::optional<double> plunge_feed{};
};

/// The format for a file's extension. Throws InvalidInput if there is none.
[[nodiscard]] Format format_of(const std::filesystem::path& file);

/// The text of a file. Throws Infeasible if the format cannot hold one of the splines.
[[nodiscard]] std::string to_text(const Document& document, Format format,
                                  const WriteOptions& options = {});

/// Writes the format that the extension names. The file appears whole or not at all.
void save(const std::filesystem::path& file, const Document& document,
          const WriteOptions& options = {});

/// Reads the JSON of this or any earlier release. Throws InvalidInput with the file and the cause.
[[nodiscard]] Document load(const std::filesystem::path& file);

/// The same for the bytes of a file. `name` stands for the file in messages.
[[nodiscard]] Document parse_document(std::string bytes, std::string_view name);

}  // namespace batten

template <>
struct std::tuple_size<batten::Document>
    : batten::UnpackedFields<&batten::Document::splines, &batten::Document::surfaces,
                             &batten::Document::unit, &batten::Document::y_down> {};
template <std::size_t Index>
struct std::tuple_element<Index, batten::Document>
    : batten::UnpackedField<Index, batten::Document> {};
