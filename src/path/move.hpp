#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include <batten/segment_path.hpp>

namespace batten {

using Place = SegmentPath::Place;
using Plane = SegmentPath::Plane;

/// A point or a direction in the plane of an arc.
struct Xy {
  double x = 0;
  double y = 0;
};

inline Xy operator+(Xy p, Xy q) { return {p.x + q.x, p.y + q.y}; }
inline Xy operator-(Xy p, Xy q) { return {p.x - q.x, p.y - q.y}; }
inline Xy operator*(double factor, Xy p) { return {factor * p.x, factor * p.y}; }
inline double dot(Xy p, Xy q) { return p.x * q.x + p.y * q.y; }
inline double cross(Xy p, Xy q) { return p.x * q.y - p.y * q.x; }
inline double norm(Xy p) { return std::sqrt(dot(p, p)); }
inline Xy left_of(Xy p) { return {-p.y, p.x}; }
inline Xy heading_of(double angle) { return {std::cos(angle), std::sin(angle)}; }
inline Xy turned(Xy p, double angle) { return std::cos(angle) * p + std::sin(angle) * left_of(p); }
/// From `p` to `q`, anticlockwise, within half a turn.
inline double turn_between(Xy p, Xy q) { return std::atan2(cross(p, q), dot(p, q)); }

/// The two axes of a plane, and then its normal.
inline std::array<std::size_t, 3> axes_of(Plane plane) {
  if (plane == Plane::xy) return {0, 1, 2};
  return plane == Plane::zx ? std::array<std::size_t, 3>{2, 0, 1}
                            : std::array<std::size_t, 3>{1, 2, 0};
}

inline Xy in_plane(const Place& place, Plane plane = Plane::xy) {
  return {place[axes_of(plane)[0]], place[axes_of(plane)[1]]};
}
inline double height_over(const Place& place, Plane plane) { return place[axes_of(plane)[2]]; }

inline Place place_of(Xy point, double height, Plane plane = Plane::xy) {
  const auto [first, second, normal] = axes_of(plane);
  Place place;
  place[first] = point.x;
  place[second] = point.y;
  place[normal] = height;
  return place;
}

inline Place between(const Place& p, const Place& q, double share) {
  return {p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1]), p[2] + share * (q[2] - p[2])};
}

inline double distance_between(const Place& p, const Place& q) {
  const Place step{q[0] - p[0], q[1] - p[1], q[2] - p[2]};
  return std::sqrt(step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
}

/// The ends of an arc that are this share of its size apart differ by rounding: it is a whole turn.
constexpr double same_place = 1e-11;

/// A line, or an arc or a helix, with both of its ends.
struct Move {
  Place from{};
  Place to{};
  /// 0 for a line.
  double sweep = 0;
  Xy centre{};
  Plane plane = Plane::xy;

  /// The arc whose height over its chord is `bulge` times half of that chord, as in DXF.
  static Move with_bulge(const Place& from, const Place& to, double bulge, Plane plane = Plane::xy);

  [[nodiscard]] bool is_line() const { return sweep == 0; }
  [[nodiscard]] Xy spoke() const { return in_plane(from, plane) - centre; }
  [[nodiscard]] double radius() const { return norm(spoke()); }
  /// Along the normal of the plane.
  [[nodiscard]] double rise() const { return height_over(to, plane) - height_over(from, plane); }
  [[nodiscard]] double length() const;

  /// The point at a share of the way, from 0 to 1. The ends are exact.
  [[nodiscard]] Place at(double share) const;
  /// With respect to the share. `order` is 1 or more.
  [[nodiscard]] Place derivative(double share, int order) const;

  /// A part that is a share h of the move strays from its chord by at most this times h^2.
  [[nodiscard]] double sag_rate() const { return is_line() ? 0 : radius() * sweep * sweep / 8; }

  [[nodiscard]] Move part(double first, double last) const;
  [[nodiscard]] SegmentPath::Segment as_segment() const;
};

/// Segment `index` of `path`, unless it is a spline.
std::optional<Move> move_of(const SegmentPath& path, std::size_t index);

/// The largest radius worth writing, for a `tolerance` and a drawing of the given `size`.
/// Controllers work in single precision, which blurs a centre by 6e-8 of its distance.
double largest_radius(double tolerance, double size);

}  // namespace batten
