#include "path/move.hpp"

#include <algorithm>

namespace batten {
namespace {

/// At this many tolerances, that blur is under two hundredths of one.
constexpr double radius_per_tolerance = 2.5e5;
/// Arcs that are plain to see in the drawing are kept in any case, and the flattest never.
constexpr double least_radius_per_size = 4;
constexpr double most_radius_per_size = 100;

}  // namespace

Move Move::with_bulge(const Place& from, const Place& to, double bulge, Plane plane) {
  if (bulge == 0) return {from, to};
  const Xy start = in_plane(from, plane);
  const Xy half = 0.5 * (in_plane(to, plane) - start);
  return {from, to, 4 * std::atan(bulge), start + half + (1 / bulge - bulge) / 2 * left_of(half),
          plane};
}

double Move::length() const {
  return is_line() ? distance_between(from, to) : std::hypot(radius() * sweep, rise());
}

Place Move::at(double share) const {
  if (share == 0 || share == 1) return share == 0 ? from : to;
  if (is_line()) return between(from, to, share);
  // Going from the start rather than the centre keeps a large radius out of the rounding.
  const Xy half = heading_of(share * sweep / 2);
  const Xy chord = 2 * half.y * (half.x * left_of(spoke()) - half.y * spoke());
  return place_of(in_plane(from, plane) + chord, height_over(from, plane) + share * rise(), plane);
}

Place Move::derivative(double share, int order) const {
  if (is_line())
    return order == 1 ? Place{to[0] - from[0], to[1] - from[1], to[2] - from[2]} : Place{};
  Xy value = turned(spoke(), share * sweep);
  for (int k = 0; k < order; ++k) value = sweep * left_of(value);
  return place_of(value, order == 1 ? rise() : 0, plane);
}

Move Move::part(double first, double last) const {
  return {at(first), at(last), (last - first) * sweep, centre, plane};
}

SegmentPath::Segment Move::as_segment() const {
  if (is_line()) return SegmentPath::Line{to};
  return SegmentPath::Arc{to, place_of(centre, height_over(from, plane), plane), sweep, plane};
}

std::optional<Move> move_of(const SegmentPath& path, std::size_t index) {
  const SegmentPath::Segment& segment = path.segments()[index];
  if (const auto* line = std::get_if<SegmentPath::Line>(&segment))
    return Move{path.joint(index), line->end};
  if (const auto* arc = std::get_if<SegmentPath::Arc>(&segment))
    return Move{path.joint(index), arc->end, arc->sweep, in_plane(arc->centre, arc->plane),
                arc->plane};
  return {};
}

double largest_radius(double tolerance, double size) {
  return std::clamp(radius_per_tolerance * tolerance, least_radius_per_size * size,
                    most_radius_per_size * size);
}

}  // namespace batten
