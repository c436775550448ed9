#include "rewrite/gcode/refit.hpp"

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>

#include "points/bounds.hpp"
#include "rewrite/gcode/lines.hpp"
#include "write/gcode_words.hpp"

namespace batten::gcode {
namespace {

/// The shares of the tolerance for rounding, and for the lines that stand for a doubtful arc.
constexpr double rounding_share = 0.09;
constexpr double safety_share = 0.01;

/// The cuts as one polyline.
struct Outline {
  std::vector<Place> places;
  /// How far the machine's own path may be from it.
  double blur = 0;
  std::array<bool, 3> varies{};
};

Outline outline_of(std::span<const Cut> cuts, double tolerance) {
  Outline outline{{cuts.front().move.from}};
  for (const Cut& cut : cuts) {
    const Move& move = cut.move;
    if (!move.is_line()) {
      const double segments = segments_for(move, tolerance);
      for (int k = 1; k < segments; ++k) outline.places.push_back(move.at(k / segments));
      outline.blur =
          std::max(outline.blur, move.sag_rate() / (segments * segments) + radius_mismatch(move));
    }
    if (move.to != outline.places.back()) outline.places.push_back(move.to);
  }
  for (const Place& place : outline.places) {
    for (std::size_t a = 0; a < 3; ++a) outline.varies[a] |= place[a] != outline.places[0][a];
  }
  return outline;
}

/// An outline that lies in one of the machine's planes is fitted there, and so stays in it.
std::optional<Plane> plane_of(const Outline& outline) {
  for (const Plane plane : {Plane::xy, Plane::zx, Plane::yz}) {
    if (!outline.varies[axes_of(plane)[2]]) return plane;
  }
  return {};
}

Points points_of(const Outline& outline, std::optional<Plane> plane) {
  std::vector<double> values;
  values.reserve(3 * outline.places.size());
  const std::array axes = axes_of(plane.value_or(Plane::xy));
  const std::size_t dimension = plane ? 2 : 3;
  for (const Place& place : outline.places) {
    for (std::size_t a = 0; a < dimension; ++a) values.push_back(place[axes[a]]);
  }
  return Points(dimension, std::move(values));
}

std::vector<Move> moves_of(const SegmentPath& path, const Outline& outline,
                           std::optional<Plane> plane, const GcodePrecision& precision) {
  std::vector<Move> moves;
  for (std::size_t k = 0; k < path.segments().size(); ++k) {
    Move move =
        move_of(path, k).value();  // NOLINT(bugprone-unchecked-optional-access): no splines.
    if (plane) {
      const double height = height_over(outline.places[0], *plane);
      move.from = place_of(in_plane(move.from), height, *plane);
      move.to = place_of(in_plane(move.to), height, *plane);
      move.plane = *plane;
    }
    add_safe_moves(move, precision, moves);
  }
  return moves;
}

const char* obstacle_to(std::span<const Move> moves, const Outline& outline,
                        const Stretch& stretch) {
  for (const Move& move : moves) {
    if (!move.is_line() && !stretch.planes[static_cast<std::size_t>(move.plane)])
      return "whose arcs would lie in a plane that this machine may treat otherwise";
    for (std::size_t a = 0; a < 3; ++a) {
      // The program may never have said where such an axis is.
      const bool turns = !move.is_line() && a != axes_of(move.plane)[2];
      if (!outline.varies[a] && (turns || move.to[a] != move.from[a]))
        return "whose fit would move an axis that stands still";
    }
  }
  return nullptr;
}

}  // namespace

Refit refit(std::span<const Cut> cuts, const Stretch& stretch, const FitOptions& wishes) {
  if (cuts.size() < 2) return {};
  const double tolerance = stretch.tolerance;
  const Outline outline = outline_of(cuts, tolerance);
  if (outline.places.size() < 2) return {};
  const std::optional<Plane> plane = plane_of(outline);
  const Points points = points_of(outline, plane);
  std::optional<FitResult> result;
  try {
    result = fit(points, {.tolerance = tolerance - outline.blur,
                          .closed = false,
                          .polyline = true,
                          .corners = wishes.corners,
                          .corner_angle = wishes.corner_angle,
                          .effort = wishes.effort,
                          .threads = 1,
                          .reserve = std::max(wishes.reserve, rounding_share + safety_share),
                          .segments = wishes.segments == Segments::tangent_arcs && plane
                                          ? Segments::tangent_arcs
                                          : Segments::arcs});
  } catch (const GaveUp&) {
    return {.obstacle = "that the search could not fit"};
  }
  const SegmentPath& path = result->path.value();  // NOLINT(bugprone-unchecked-optional-access)
  if (path.segments().size() >= cuts.size()) return {};

  const double left = tolerance - outline.blur;
  const GcodePrecision precision{stretch.millimetres, rounding_share * left, safety_share * left,
                                 largest_radius(tolerance, bounds_of(points).diagonal())};
  const std::vector<Move> moves = moves_of(path, outline, plane, precision);
  if (const char* obstacle = obstacle_to(moves, outline, stretch)) return {.obstacle = obstacle};
  if (moves.size() >= cuts.size()) return {};

  Refit refit = lines_for(moves, cuts, stretch, decimals_for(precision));
  const auto bytes = static_cast<std::size_t>(cuts.back().text.end() - cuts.front().text.begin());
  if (refit.text.size() + refit.handover.size() >= bytes) return {};
  refit.max_error = result->report.max_error;
  return refit;
}

}  // namespace batten::gcode
