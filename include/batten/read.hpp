#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <batten/page.hpp>
#include <batten/points.hpp>
#include <batten/units.hpp>
#include <batten/unpack.hpp>

namespace batten {

struct ReadOptions {
  /// The columns of the coordinates, each by name or by number from 1.
  /// Empty: those named x, y and z, or all of them if there is no doubt.
  std::vector<std::string> columns{};

  /// More columns to read beside the coordinates, such as time stamps or weights.
  std::vector<std::string> extra_columns{};

  /// The number of coordinates that the caller needs, if it matters.
  std::optional<std::size_t> dimension{};

  /// '.' or ',', for tables in which a number such as 1,234 could be read both ways.
  std::optional<char> decimal_mark{};

  /// Arcs and curves in the file become segments that stay this near to them.
  /// Unset: a ten-thousandth of the size of each.
  std::optional<double> flatness{};

  /// Leaves out, with a note, the rows of a table that lack a number, rather than refusing them.
  bool skip_missing = false;

  /// The unit of `flatness`, if not the file's own coordinates.
  Unit flatness_unit = Unit::none;

  /// DXF and SVG: the layers to read, even if they are hidden. Empty: all that are shown.
  std::vector<std::string> layers{};

  /// A column named `section`, if a table has one, starts a new trace wherever its value changes.
  bool sections = false;
};

/// One curve's worth of points.
struct Trace {
  std::string name{};
  Points points{};
  /// One list for each of `ReadOptions::extra_columns`.
  std::vector<std::vector<double>> extras{};
  /// Set if the file says so.
  std::optional<bool> closed{};
  /// The segments between the points are the geometry, as in a drawing or a tool path.
  bool polyline = false;
  /// Some of the segments stand for arcs or curves: see `ReadOptions::flatness`.
  bool flattened = false;
  /// Set for the curves of a drawing.
  Pen pen{};
  /// If the points are the vertices of a mesh (OBJ, STL or PLY): its faces, as rows from 0.
  std::vector<std::array<std::size_t, 3>> triangles{};
};

struct Dataset {
  /// At least one.
  std::vector<Trace> traces{};
  /// The names of the coordinates.
  std::vector<std::string> columns{};
  Unit unit = Unit::none;
  /// The file's y axis points down, as in SVG.
  bool y_down = false;
  /// What was skipped or assumed, for the user to see.
  std::vector<std::string> notes{};
  /// Set if the first two coordinates are longitude and latitude: which of them, 0 or 1, is the
  /// latitude. See `fit_geographic`.
  std::optional<std::size_t> latitude_axis{};
  /// The millimetres that 1 in the coordinates stands for, if the file says so and it is no `Unit`.
  std::optional<double> scale{};
  /// The sheet that a drawing lies on, if it has one.
  std::optional<Page> page{};
};

/// Reads a table, a workbook, an airfoil, a map, a drawing, a mesh or G-code, told apart by their
/// contents and the file's extension. Throws InvalidInput with the file, the line and the cause.
[[nodiscard]] Dataset read_points(const std::filesystem::path& file,
                                  const ReadOptions& options = {});

/// The same for the bytes of a file. `name` stands for the file in messages.
[[nodiscard]] Dataset parse_points(std::string bytes, std::string_view name,
                                   const ReadOptions& options = {});

/// A length in `unit`, such as a tolerance, in the coordinates of `dataset`. `Unit::none` leaves it
/// as it is. Throws InvalidInput if the file does not say what its coordinates measure.
[[nodiscard]] double in_coordinates(const Dataset& dataset, double length, Unit unit);

}  // namespace batten

template <>
struct std::tuple_size<batten::Trace>
    : batten::UnpackedFields<&batten::Trace::name, &batten::Trace::points, &batten::Trace::extras,
                             &batten::Trace::closed, &batten::Trace::polyline,
                             &batten::Trace::flattened> {};
template <std::size_t Index>
struct std::tuple_element<Index, batten::Trace> : batten::UnpackedField<Index, batten::Trace> {};

template <>
struct std::tuple_size<batten::Dataset>
    : batten::UnpackedFields<&batten::Dataset::traces, &batten::Dataset::columns,
                             &batten::Dataset::unit, &batten::Dataset::y_down,
                             &batten::Dataset::notes> {};
template <std::size_t Index>
struct std::tuple_element<Index, batten::Dataset> : batten::UnpackedField<Index, batten::Dataset> {
};
