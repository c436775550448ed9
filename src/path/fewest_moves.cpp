// A search by levels. Level n holds, for each of a few rails that run along the corridor, the
// farthest joint on it that n moves were found to reach. The joint that is farthest of all is often
// a poor start, hard against the wrong wall, which is why the others are kept beside it.
#include "path/fewest_moves.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <numbers>
#include <span>

#include "path/connector.hpp"
#include "points/stations.hpp"
#include "support/effort.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// The offsets of the rails, as shares of the radius. A search takes the first few.
constexpr std::array rails{0.0, 0.97, -0.97, 0.5, -0.5, 0.75, -0.75, 0.25, -0.25};

/// What is spent on each level. Lengths are shares of that of a move.
struct Thoroughness {
  std::size_t rails;
  /// The farthest joint on a rail is found to within this.
  double precision;
  /// Then so many places farther on are tried, each this far beyond the last.
  int leaps;
  double leap;
};
constexpr Thoroughness quick_search{1, 0.04, 1, 0.3};
constexpr Thoroughness normal_search{3, 0.04, 2, 0.2};
constexpr Thoroughness deep_search{9, 0.01, 6, 0.1};

/// The first step beyond a guess is this share of its length, and each further one twice the last.
constexpr double first_step = 0.08;
/// A rail that does not reach this share of the best so far is of no use.
constexpr double useful_reach = 0.85;
/// The direction of the polyline is taken over so many tolerances, which is more than its jitter.
constexpr double heading_reach = 3;

/// After an arc of this many radians, a whole turn is tried.
constexpr double nearly_a_turn = 5.5;

/// A long piece is shared among threads in chunks of about this many moves. Each cut costs up to
/// one.
constexpr std::size_t chunk_moves = 300;
constexpr std::size_t least_chunk_sites = 16'384;

struct Node {
  Leg leg;
  double station;
  /// Among all the nodes.
  std::size_t parent;
};

class LevelSearch {
 public:
  LevelSearch(const PathSearch& search, std::size_t first, std::size_t last)
      : track_(search.corridor, search.share),
        connector_(track_, search.max_radius),
        stations_(search.corridor.stations),
        budget_(by_effort(search.effort, quick_search, normal_search, deep_search)),
        meter_(search.meter),
        last_(last),
        nodes_{{{{track_.site(first), track_.site(first)}, first}, stations_[first], 0}},
        length_(stations_[first + 1] - stations_[first]) {}

  /// The legs to the last site, or after `max_levels` to a site on the way.
  std::vector<Leg> run(std::size_t max_levels) {
    // A piece between two corners is often one move, though no part of it is.
    if (const std::optional<Node> whole = reach(track_.joint_at(last_), stations_[last_]))
      return legs_to(*whole);
    for (std::size_t level = 1;; ++level) {
      const std::vector<Node> next = next_level();
      const Node& best = next.front();
      if (best.leg.gap == last_) return legs_to(best);
      if (const std::size_t site = nodes_[level_.first].leg.gap + 1; level >= max_levels) {
        if (const std::optional<Node> stop = reach(track_.joint_at(site), stations_[site]))
          return legs_to(*stop);
      }
      meter_.add_or_throw(0);
      length_ = best.station - nodes_[level_.first].station;
      level_ = {nodes_.size(), nodes_.size() + next.size()};
      nodes_.insert(nodes_.end(), next.begin(), next.end());
    }
  }

 private:
  [[nodiscard]] std::vector<Leg> legs_to(const Node& end) const {
    std::vector<Leg> legs{end.leg};
    for (std::size_t i = end.parent; i > 0; i = nodes_[i].parent) legs.push_back(nodes_[i].leg);
    std::ranges::reverse(legs);
    return legs;
  }

  /// A move to `joint` from any node of the present level.
  std::optional<Node> reach(const Joint& joint, double station) {
    for (std::size_t i = level_.first; i < level_.last; ++i) {
      if (nodes_[i].station >= station || nodes_[i].leg.gap > joint.gap) continue;
      if (const std::optional<Leg> leg = connector_.connect(nodes_[i].leg.end(), joint))
        return Node{*leg, station, i};
    }
    return {};
  }

  /// Across the polyline at `station`: to its left, or in space the way that it bends.
  [[nodiscard]] Vec across(double station, std::size_t gap, double reach) const {
    const Corridor& corridor = track_.corridor();
    const Vec behind = point_at_station(corridor, station - reach, gap);
    const Vec ahead = point_at_station(corridor, station + reach, gap);
    const Vec heading = unit(ahead - behind);
    Vec side(heading.size());
    if (track_.in_space()) {
      const Vec bend = point_at_station(corridor, station - length_ / 2, gap) +
                       point_at_station(corridor, station + length_ / 2, gap) -
                       2 * point_at_station(corridor, station, gap);
      side = bend - dot(bend, heading) * heading;
    }
    if (norm(side) < track_.gap_radius(gap) / 100) {
      side = Vec(side.size());
      side[0] = -heading[1];
      side[1] = heading[0];
    }
    return unit(side);
  }

  /// Tries for the joint on `rail` at `station`, or at a site if one lies within `snap` of that.
  std::optional<Node> try_rail(double rail, double& station, double snap) {
    std::size_t gap =
        std::min(count_up_to(stations_, station, nodes_[level_.first].leg.gap) - 1, last_);
    if (gap < last_ && stations_[gap + 1] - station < std::min(snap, station - stations_[gap]))
      ++gap;
    if (gap == last_) return reach(track_.joint_at(last_), station = stations_[last_]);
    const bool on_site = station - stations_[gap] < snap;
    if (on_site) station = stations_[gap];
    Target centre = on_site ? track_.site_target(gap)
                            : track_.gap_target(gap, (station - stations_[gap]) /
                                                         (stations_[gap + 1] - stations_[gap]));
    if (rail != 0) {
      const Vec side = across(station, gap, heading_reach);
      for (std::size_t a = 0; a < side.size(); ++a)
        centre.place[a] += rail * centre.radius * side[a];
    }
    return reach({centre.place, gap}, station);
  }

  /// Gallops from `guess`, and then bisects. `best` is a node that is known, if any.
  std::optional<Node> farthest_on(double rail, double guess, std::optional<Node> best) {
    const double start = nodes_[level_.first].station;
    double low = best ? best->station : start;
    double high = HUGE_VAL;
    double step = first_step * (guess - start);
    for (double station = std::max(guess, low + step);
         high - low > budget_.precision * (low - start);) {
      const double snap = std::min(station - low, high - station) / 2;
      if (const std::optional<Node> node = try_rail(rail, station, snap)) {
        best = node;
        low = station;
        if (node->leg.gap == last_) break;
      } else {
        high = station;
        if (!best && high - start < useful_reach * (guess - start)) break;
      }
      station = std::isinf(high) ? low + step : std::max((low + high) / 2, high - step);
      step *= 2;
      if (!(station > low && station < high)) break;
    }
    return best;
  }

  /// On rough data a rail is out of reach in places, and within it again farther on.
  std::optional<Node> leap_on(double rail, double from) {
    const double step = budget_.leap * (from - nodes_[level_.first].station);
    for (int k = budget_.leaps; k > 0; --k) {
      double station = from + step * k;
      if (const std::optional<Node> node = try_rail(rail, station, step / 2))
        return node->leg.gap == last_ ? node : farthest_on(rail, station, node);
    }
    return {};
  }

  /// Helical milling is in whole turns, whose ends no rail would hit exactly.
  std::optional<Node> whole_turn(const Node& arc) {
    const Move& move = arc.leg.move;
    const Xy start = in_plane(move.from, move.plane);
    const auto past = [&](std::size_t site) {
      return move.sweep *
             cross(move.spoke(), in_plane(track_.site(site), move.plane) - move.centre);
    };
    const double limit = arc.station + (arc.station - nodes_[arc.parent].station) / 2;
    for (std::size_t gap = arc.leg.gap; gap < last_ && stations_[gap] < limit; ++gap) {
      if (past(gap + 1) <= 0 || past(gap) > 0) continue;
      const double share = past(gap) / (past(gap) - past(gap + 1));
      const double height = height_over(track_.gap_target(gap, share).place, move.plane);
      return reach({place_of(start, height, move.plane), gap},
                   std::lerp(stations_[gap], stations_[gap + 1], share));
    }
    return {};
  }

  /// The farthest first.
  std::vector<Node> next_level() {
    // The line to the next site stays in the capsule, so there is always a way on.
    const Node& leader = nodes_[level_.first];
    const std::size_t site = leader.leg.gap + 1;
    const Node sure{{{leader.leg.move.to, track_.site(site)}, site}, stations_[site], level_.first};
    if (site == last_) return {sure};
    std::vector<Node> next;
    double guess = std::max(leader.station + length_, sure.station);
    for (const double rail : std::span(rails).first(budget_.rails)) {
      std::optional<Node> node =
          farthest_on(rail, guess, next.empty() ? std::optional(sure) : std::nullopt);
      if (!node || node->leg.gap < last_) {
        if (const auto beyond = leap_on(rail, node ? node->station : guess)) node = beyond;
      }
      if (!node) continue;
      if (node->leg.gap == last_) return {*node};
      guess = next.empty() ? node->station : std::max(guess, node->station);
      next.push_back(*node);
    }
    if (std::abs(next.front().leg.move.sweep) > nearly_a_turn) {
      if (const std::optional<Node> turn = whole_turn(next.front())) next.push_back(*turn);
    }
    std::ranges::stable_sort(next, std::greater(), &Node::station);
    return next;
  }

  Track track_;
  Connector connector_;
  const std::vector<double>& stations_;
  Thoroughness budget_;
  Meter& meter_;
  std::size_t last_;
  std::vector<Node> nodes_;
  Range level_{0, 1};
  /// Of the last level's longest move, in stations.
  double length_;
};

/// Appends `more`, and joins the legs on both sides of the cut if one move does for the two.
void append_chunk(const PathSearch& search, std::size_t first, std::span<const Leg> more,
                  std::vector<Leg>& legs) {
  Track track(search.corridor, search.share);
  const Joint before{legs.back().move.from, legs.size() > 1 ? legs[legs.size() - 2].gap : first};
  if (const auto both = Connector(track, search.max_radius).connect(before, more.front().end())) {
    legs.back() = *both;
    more = more.subspan(1);
  }
  legs.insert(legs.end(), more.begin(), more.end());
}

}  // namespace

std::vector<Leg> fewest_moves(const PathSearch& search, std::size_t first, std::size_t last,
                              unsigned threads) {
  assert(first < last);
  std::vector<Leg> legs = LevelSearch(search, first, last).run(chunk_moves);
  // The first chunk shows how many sites go to that many moves.
  const std::size_t done = legs.back().gap;
  const std::size_t size = std::max(done - first, least_chunk_sites);
  search.meter.add_or_throw(static_cast<double>(done - first));
  std::vector<std::vector<Leg>> chunks((last - done + size - 1) / size);
  parallel_for(chunks.size(), threads, [&](std::size_t k) {
    const Range sites{done + k * size, std::min(done + (k + 1) * size, last)};
    chunks[k] = LevelSearch(search, sites.first, sites.last).run(SIZE_MAX);
    search.meter.add_or_throw(static_cast<double>(sites.size()));
  });
  for (std::vector<Leg>& chunk : chunks)
    append_chunk(search, first, std::exchange(chunk, {}), legs);
  return legs;
}

}  // namespace batten
