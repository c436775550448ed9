#include "path/connector.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace batten {
namespace {

/// That of an arc of 355 degrees. Beyond it the ends no longer determine the circle well.
constexpr double max_bulge = 46;
/// A move over fewer sites than this also aims at the middles of its gaps.
constexpr std::size_t sparse_sites = 16;
/// An arc that fails is tried again with what it missed, this many times in all.
constexpr int max_connections = 3;

/// The arcs through two points, and the range of their bulges that passes all targets so far.
///
/// With the ends at (-h, 0) and (h, 0), the arc that leaves at the angle -a lies on the zeros of
///
///     F = y cos a - (x^2 + y^2 - h^2) sin a / 2h.
///
/// At a distance d from its circle, F = d - k d^2 / 2 for the curvature k = sin a / h. So a point
/// is within r of the circle just if |y cos a + w sin a| <= r, with w = (h^2 + r^2 - x^2 - y^2) /
/// 2h. That is an interval of a about the direction (w, -y), and the bulge is tan(a / 2).
class Pencil {
 public:
  Pencil(Xy from, Xy to)
      : middle_(0.5 * (from + to)), half_(norm(to - from) / 2), along_(0.5 / half_ * (to - from)) {}

  /// Returns whether any arc is left.
  bool pass(Xy point, double radius) {
    const double x = dot(point - middle_, along_);
    const double y = cross(along_, point - middle_);
    if (square(std::abs(x) - half_) + square(y) <= square(radius)) return true;
    const double w = (square(half_) + square(radius) - square(x) - square(y)) / (2 * half_);
    const double squared_size = square(w) + square(y);
    const double side = std::sqrt(std::max(squared_size - square(radius), 0.0));
    const double lowest = (-y * side - w * radius) / (squared_size + w * side - y * radius);
    const double highest = (-y * side + w * radius) / (squared_size + w * side + y * radius);
    // An interval that reaches past half a turn is open at that end.
    if (lowest <= highest || y < 0) low = std::max(low, lowest);
    if (lowest <= highest || y >= 0) high = std::min(high, highest);
    return low <= high;
  }

  [[nodiscard]] double half_chord() const { return half_; }

  double low = -max_bulge;
  double high = max_bulge;

 private:
  Xy middle_;
  double half_;
  Xy along_;
};

/// Calls `passes(target)` for the targets between two joints, until one fails. A few that are
/// spread out come first, since most moves that fail do so there.
template <class Passes>
bool all_targets(const Track& track, const Joint& from, const Joint& to, const Passes& passes) {
  const std::size_t count = to.gap - from.gap;
  for (std::size_t stride = std::bit_floor(count); stride > 0; stride /= 2) {
    for (std::size_t k = stride; k <= count; k += 2 * stride) {
      if (!passes(track.site_target(from.gap + k))) return false;
    }
    // The certifier finds any of the others that matter.
    if (count / stride > 2 * sparse_sites) return true;
  }
  for (std::size_t gap = from.gap; count < sparse_sites && gap <= to.gap; ++gap) {
    if (gap == to.gap && to.place == track.site(gap)) break;
    const double first = gap == from.gap ? track.share_along(gap, from.place) : 0;
    const double last = gap == to.gap ? track.share_along(gap, to.place) : 1;
    if (!passes(track.gap_target(gap, (first + last) / 2))) return false;
  }
  return true;
}

}  // namespace

std::optional<Leg> Connector::try_arc(const Joint& from, const Joint& to, Plane plane) {
  const Xy start = in_plane(from.place, plane);
  const Xy halfway = in_plane(track_.site((from.gap + to.gap + 1) / 2), plane);
  if (norm(in_plane(to.place, plane) - start) <= same_place * norm(halfway - start))
    return try_whole_turn(from, to, plane);
  Pencil pencil(start, in_plane(to.place, plane));
  const auto passes = [&](const Target& target) {
    return pencil.pass(in_plane(target.place, plane), target.radius);
  };
  if (!all_targets(track_, from, to, passes)) return {};
  const Leg line{{from.place, to.place}, to.gap};
  if (!track_.in_space() && pencil.low <= 0 && pencil.high >= 0) {
    const std::optional<Target> miss = track_.miss_of(line, from.gap);
    if (!miss) return line;
    if (!passes(*miss)) return {};
  }
  const double least_bulge = pencil.half_chord() / (2 * max_radius_) * 1.1;
  for (int tries = 0; tries < max_connections; ++tries) {
    const double middle = std::tan((std::atan(pencil.low) + std::atan(pencil.high)) / 2);
    const double bulge = std::copysign(std::max(std::abs(middle), least_bulge), middle);
    const Leg arc{Move::with_bulge(from.place, to.place, bulge, plane), to.gap};
    if (bulge < pencil.low || bulge > pencil.high || arc.move.radius() > max_radius_) return {};
    const std::optional<Target> miss = track_.miss_of(arc, from.gap);
    if (!miss) return arc;
    const double width = pencil.high - pencil.low;
    if (!passes(*miss) || pencil.high - pencil.low == width) return {};
  }
  return {};
}

// A circle through the origin with the centre c has |p|^2 = 2 p.c, which is linear in c.
std::optional<Leg> Connector::try_whole_turn(const Joint& from, const Joint& to, Plane plane) {
  const Xy start = in_plane(from.place, plane);
  Xy by_x;
  Xy by_y;
  Xy pull;
  Xy before;
  double area = 0;
  const auto add = [&](const Target& target) {
    const Xy p = in_plane(target.place, plane) - start;
    const double weight = 1 / square(target.radius);
    by_x = by_x + weight * p.x * p;
    by_y = by_y + weight * p.y * p;
    pull = pull + weight * dot(p, p) / 2 * p;
    area += cross(std::exchange(before, p), p);
  };
  for (std::size_t site = from.gap + 1; site <= to.gap; ++site) add(track_.site_target(site));
  const Xy offset = 1 / cross(by_x, by_y) * Xy{cross(pull, by_y), cross(by_x, pull)};
  if (!(norm(offset) > 0 && norm(offset) <= max_radius_)) return {};
  const Leg turn{
      {from.place, to.place, std::copysign(2 * std::numbers::pi, area), start + offset, plane},
      to.gap};
  return track_.allows(turn, from.gap) ? std::optional(turn) : std::nullopt;
}

std::optional<Leg> Connector::connect(const Joint& from, const Joint& to) {
  if (track_.in_space() || to.gap <= from.gap + 1) {
    const Leg line{{from.place, to.place}, to.gap};
    if (from.place != to.place && track_.allows(line, from.gap)) return line;
  }
  for (const Plane plane : {Plane::xy, Plane::zx, Plane::yz}) {
    if (const std::optional<Leg> arc = try_arc(from, to, plane); arc || !track_.in_space())
      return arc;
  }
  return {};
}

}  // namespace batten
