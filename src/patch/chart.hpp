// A chart lays the data out flat: it gives first parameters to enough of the points to show the
// shape. They are its vertices. The other rows join in only if the surface misses them.
#pragma once

#include <string>

#include <batten/fit_patch.hpp>

#include "patch/space.hpp"

namespace batten::freeform {

/// More vertices than this show no more of any shape that a patch of the largest size can follow.
inline constexpr std::size_t max_chart_vertices = 16'000;

/// The data of a trimmed sheet stays this far inside the square, to leave room for the trim.
inline constexpr double trim_margin = 0.02;

/// A facing is cut to this length to say that it is in doubt.
inline constexpr double doubted_length = 0.25;

/// How the data lies round a point, at the scale of the tolerance.
struct Lie {
  /// The mean unit normal. It is short at a sharp edge, or in a crevice.
  Xyz facing{};
  /// Gives the square of how fast that turns, along any direction.
  Metric turning{};
};

struct ChartVertex {
  std::size_t row;
  Uv place;
  Lie lie{};
  /// Whether it is on an edge of the patch, at the first or last value of that parameter.
  std::array<bool, 2> pinned{};
  /// The unit normal of its own triangles. It is zero in a cloud, whose triangles are guesses.
  Xyz normal{};
  /// Listed only by a tear in a cloud, where its place is a guess: the vertices nearest in space.
  Indices beside{};

  [[nodiscard]] bool torn() const { return !beside.empty(); }
};

struct Chart {
  bool closed = false;
  std::vector<ChartVertex> vertices{};
  /// Pairs of vertices that are neighbours on the shape.
  std::vector<std::array<std::size_t, 2>> edges{};
  /// None for sections with even ends, whose places are smooth. Those that fill a hole meet in its
  /// middle, which is their last corner and is not a vertex.
  std::vector<Triangle> triangles{};
  /// Whether the triangles zigzag between sections whose points do not match. How they turn from
  /// one section to the next then says little of the shape.
  bool zigzags = false;
  /// For a trimmed sheet: the vertices round its outline, and then round each hole that stays.
  std::vector<Indices> rims{};
  /// How far the vertices of a rim may be from the true edge. It is 0 except for a cloud.
  double raggedness = 0;
  /// For each row, a vertex near it.
  Indices owners{};
  std::vector<std::string> notes{};
};

/// Throws Infeasible, saying why, if one patch cannot cover the points. Rows in `left_out` do not
/// shape the chart of a cloud, and a robust fit adds those that lie apart from it.
Chart make_chart(std::span<const Xyz> points, const PatchOptions& options, double tolerance,
                 std::vector<bool>& left_out);

Chart chart_of_sections(std::span<const Xyz> points, const PatchOptions& options, double tolerance);

/// Open sections whose ends jump about, as in a table of offsets. Such ends make no edge for a
/// patch, so the sections are joined as a mesh, and trimmed.
struct Ragged {
  std::vector<Triangle> triangles;
  /// For each row, its distance along its section from a common line, and that of its section.
  std::vector<Uv> places;
};

/// Empty for any other input.
Ragged ragged_sections(std::span<const Xyz> points, const PatchOptions& options);

/// Sets the normals and edges of a chart from triangles that are anticlockwise in (u, v). A tube is
/// made to face outwards.
void join_vertices(std::span<const Xyz> points, std::span<const Triangle> triangles,
                   double tolerance, Chart& chart);

}  // namespace batten::freeform
