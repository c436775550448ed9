#include "path/track.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "support/ordering.hpp"

namespace batten {
namespace {

/// Each halving quarters the doubt about an arc. One that is still undecided then is a miss.
constexpr int max_track_halvings = 16;

/// Below this tangent, three terms of the series for its angle are good to 1e-15.
constexpr double small_tangent = 0.01;

double quick_turn(Xy from, Xy to) {
  const double across = cross(from, to);
  const double along = dot(from, to);
  if (!(std::abs(across) < small_tangent * along)) return std::atan2(across, along);
  const double tangent = across / along;
  return tangent * (1 - square(tangent) * (1.0 / 3 - square(tangent) / 5));
}

double share_nearest(const Place& from, const Place& to, const Place& place) {
  double along = 0;
  double squared_length = 0;
  for (std::size_t a = 0; a < 3; ++a) {
    along += (place[a] - from[a]) * (to[a] - from[a]);
    squared_length += square(to[a] - from[a]);
  }
  return squared_length > 0 ? std::clamp(along / squared_length, 0.0, 1.0) : 0;
}

}  // namespace

double Track::share_along(std::size_t gap, const Place& place) const {
  return share_nearest(site(gap), site(gap + 1), place);
}

double Track::away_from(std::size_t gap, const Place& place) const {
  return distance_between(place, between(site(gap), site(gap + 1), share_along(gap, place)));
}

// The three below return the first site that is too far from its foot.

std::optional<std::size_t> Track::find_line_feet(const Leg& leg, std::size_t first) {
  const Move& line = leg.move;
  for (std::size_t i = first + 1; i <= leg.gap; ++i) {
    const Place target = site(i);
    const double share = feet_.emplace_back(share_nearest(line.from, line.to, target));
    const double error =
        errors_.emplace_back(distance_between(target, between(line.from, line.to, share)));
    if (square(error) * corridor_.weights[i] > square(share_)) return i;
  }
  return {};
}

std::optional<std::size_t> Track::find_arc_feet(const Leg& leg, std::size_t first) {
  const Move& arc = leg.move;
  const double radius = arc.radius();
  const double rise = arc.rise();
  const double per_angle = 1 / arc.sweep;
  Xy spoke = arc.spoke();
  double angle = 0;
  for (std::size_t i = first + 1; i <= leg.gap; ++i) {
    const Place target = site(i);
    const Xy next = in_plane(target, arc.plane) - arc.centre;
    angle += quick_turn(std::exchange(spoke, next), next);
    double share = angle * per_angle;
    const double above =
        height_over(target, arc.plane) - height_over(arc.from, arc.plane) - share * rise;
    double error = std::sqrt(square(norm(next) - radius) + square(above));
    if (rise != 0 || share < 0 || share > 1) {
      // On a helix, a site that lies above it is nearer to a higher part.
      share =
          std::clamp(share + above * rise / (square(radius * arc.sweep) + square(rise)), 0.0, 1.0);
      error = distance_between(target, arc.at(share));
    }
    feet_.push_back(share);
    errors_.push_back(error);
    if (!(square(error) * corridor_.weights[i] <= square(share_))) return i;
  }
  return {};
}

std::optional<std::size_t> Track::order_feet(const Leg& leg, std::size_t first) {
  shares_.resize(feet_.size());
  put_in_order(feet_, shares_);
  if (!shares_.empty() && leg.move.to == site(leg.gap)) shares_.back() = 1;
  for (std::size_t k = 0; k < shares_.size(); ++k) {
    if (shares_[k] == feet_[k]) continue;
    errors_[k] = distance_between(site(first + 1 + k), leg.move.at(shares_[k]));
    if (errors_[k] > site_radius(first + 1 + k)) return first + 1 + k;
  }
  return {};
}

// The distance from a gap is convex, so along a chord it is largest at an end.
std::optional<Target> Track::find_escape(const Move& move, std::size_t gap, Mark from, Mark to,
                                         int halvings) const {
  const double sag = move.sag_rate() * square(to.share - from.share);
  if (std::max(from.away, to.away) + sag <= gap_radius(gap)) return {};
  if (halvings == 0) {
    from.away = away_from(gap, move.at(from.share));
    to.away = away_from(gap, move.at(to.share));
  }
  const double share = (from.share + to.share) / 2;
  const Place place = move.at(share);
  const Mark middle{share, away_from(gap, place)};
  if (std::max({from.away, middle.away, to.away}) > gap_radius(gap) ||
      halvings == max_track_halvings)
    return gap_target(gap, share_along(gap, place));
  const std::optional<Target> early = find_escape(move, gap, from, middle, halvings + 1);
  return early ? early : find_escape(move, gap, middle, to, halvings + 1);
}

std::optional<Target> Track::miss_of(const Leg& leg, std::size_t first) {
  assert(first <= leg.gap && leg.gap < corridor_.size());
  const Move& move = leg.move;
  feet_.clear();
  errors_.clear();
  std::optional<std::size_t> missed =
      move.is_line() ? find_line_feet(leg, first) : find_arc_feet(leg, first);
  if (!missed) missed = order_feet(leg, first);
  if (missed) return site_target(*missed);

  // A site is no nearer to the move than the move is to the gaps beside that site.
  const double sag_rate = move.sag_rate();
  Mark from{0, away_from(std::min(first, corridor_.size() - 2), move.from)};
  for (std::size_t gap = first; gap <= leg.gap && from.share < 1; ++gap) {
    if (gap + 1 == corridor_.size()) return site_target(gap);
    const Mark to = gap < leg.gap ? Mark{shares_[gap - first], errors_[gap - first]}
                                  : Mark{1, away_from(gap, move.to)};
    if (std::max(from.away, to.away) + sag_rate * square(to.share - from.share) > gap_radius(gap)) {
      if (const std::optional<Target> escape = find_escape(move, gap, from, to, 0)) return escape;
    }
    from = to;
  }
  return {};
}

}  // namespace batten
