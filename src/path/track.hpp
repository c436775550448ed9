#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "path/move.hpp"
#include "points/corridor.hpp"

namespace batten {

/// Where two moves meet. It lies in the capsule of `gap`, so the move that ends here answers for
/// the sites up to that one, and the next move for those after it.
struct Joint {
  Place place;
  std::size_t gap;
};

/// A move with the gap of its end.
struct Leg {
  Move move;
  std::size_t gap;

  [[nodiscard]] Joint end() const { return {move.to, gap}; }
};

/// A point of the polyline that a path should pass within `radius` of.
struct Target {
  Place place;
  double radius;
  /// The site, or the site before the gap.
  std::size_t gap;
};

/// A corridor of two or three dimensions, as moves follow it. This is their certifier.
class Track {
 public:
  /// The radii are those of the corridor times `share`.
  explicit Track(const Corridor& corridor, double share = 1) : corridor_(corridor), share_(share) {}

  [[nodiscard]] const Corridor& corridor() const { return corridor_; }
  [[nodiscard]] bool in_space() const { return corridor_.dimension() == 3; }

  [[nodiscard]] Place site(std::size_t index) const {
    const Columns& sites = corridor_.sites;
    return {sites[0][index], sites[1][index], in_space() ? sites[2][index] : 0};
  }
  [[nodiscard]] Joint joint_at(std::size_t index) const { return {site(index), index}; }
  [[nodiscard]] double site_radius(std::size_t index) const {
    return share_ * corridor_.radius(index);
  }
  [[nodiscard]] double gap_radius(std::size_t gap) const {
    return share_ * corridor_.gap_radii[gap];
  }

  [[nodiscard]] Target site_target(std::size_t index) const {
    return {site(index), site_radius(index), index};
  }
  [[nodiscard]] Target gap_target(std::size_t gap, double share) const {
    return {between(site(gap), site(gap + 1), share), gap_radius(gap), gap};
  }

  /// How far along `gap`, from 0 to 1, its nearest point to `place` lies.
  [[nodiscard]] double share_along(std::size_t gap, const Place& place) const;

  /// Follows `leg` from the gap `first`. Returns what it misses, or nothing if it keeps the
  /// promise. Then `shares` says how far along the move each of its sites lies.
  [[nodiscard]] std::optional<Target> miss_of(const Leg& leg, std::size_t first);
  [[nodiscard]] bool allows(const Leg& leg, std::size_t first) { return !miss_of(leg, first); }
  [[nodiscard]] const std::vector<double>& shares() const { return shares_; }

 private:
  /// A point of the move, with a bound on its distance from the gap in hand.
  struct Mark {
    double share;
    double away;
  };

  [[nodiscard]] double away_from(std::size_t gap, const Place& place) const;
  std::optional<std::size_t> find_line_feet(const Leg& leg, std::size_t first);
  std::optional<std::size_t> find_arc_feet(const Leg& leg, std::size_t first);
  std::optional<std::size_t> order_feet(const Leg& leg, std::size_t first);
  [[nodiscard]] std::optional<Target> find_escape(const Move& move, std::size_t gap, Mark from,
                                                  Mark to, int halvings) const;

  const Corridor& corridor_;
  double share_;
  std::vector<double> shares_;
  std::vector<double> feet_;
  std::vector<double> errors_;
};

}  // namespace batten
