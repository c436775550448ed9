// The fewest moves within a narrower corridor, with a small pair of arcs in the place of each kink.
// As such a pair shrinks it tends to the moves that it replaces, so one always fits.
#include "path/chain_seed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <batten/error.hpp>

#include "support/ordering.hpp"

namespace batten {
namespace {

/// The share of the radii for the moves. The rest is room for rounding their kinks.
constexpr double seed_share = 0.7;
/// A blend first takes this share of the shorter move beside it, and is halved until it fits.
constexpr double first_cut = 0.4;
constexpr int max_halvings = 40;
/// In radians: a smaller kink is none, and a larger one is a cusp, which no arc could round.
constexpr double least_kink = 1e-9;
constexpr double cusp_kink = 3.1;

double angle_of(Xy direction) { return std::atan2(direction.y, direction.x); }
double kink_between(double from, double to) {
  return std::remainder(to - from, 2 * std::numbers::pi);
}

Link link_to(const Pose& from, Xy to) {
  const double half = turn_between(heading_of(from.heading), to - from.point);
  const double length = norm(to - from.point) * (half == 0 ? 1 : half / std::sin(half));
  return {from, 2 * half / length, length};
}

/// A move of the seed, of which the part from `first` to `last` is kept.
struct SeedMove {
  Link link;
  /// How far along it each of its sites lies.
  std::vector<double> sites;
  double first = 0;
  double last = link.length;

  [[nodiscard]] Pose at(double along) const {
    Pose pose = link.at(along);
    pose.gap += along > 0 ? count_up_to(sites, along, 0) : 0;
    return pose;
  }
  [[nodiscard]] double end_heading() const { return link.start.heading + link.sweep(); }
};

class Seeder {
 public:
  explicit Seeder(const Corridor& corridor) : track_(corridor) {}

  SeedMove measure(const Leg& leg, std::size_t gap) {
    const Move& move = leg.move;
    SeedMove part{{{in_plane(move.from), angle_of(in_plane(move.derivative(0, 1))), gap},
                   move.sweep / move.length(),
                   move.length()},
                  {}};
    if (!track_.allows(leg, gap)) give_up(gap);
    for (const double share : track_.shares()) part.sites.push_back(share * move.length());
    return part;
  }

  /// Makes a chain of `parts`. Its ends keep their poses where `head` and `tail` say so.
  Chain chain_of(std::span<SeedMove> parts, Pose start, Pose end, Hold head, Hold tail) {
    std::vector<std::vector<Link>> blends(parts.size() + 1);
    if (head == Hold::pose) blends.front() = blend(nullptr, start, &parts.front(), 0);
    for (std::size_t k = 1; k < parts.size(); ++k)
      blends[k] = blend(&parts[k - 1], parts[k].link.start, &parts[k], 0);
    const std::size_t lap = track_.corridor().lap;
    if (tail != Hold::point)
      blends.back() = blend(&parts.back(), end, tail == Hold::ring ? &parts.front() : nullptr, lap);

    Chain chain{blends.front(), end, head, tail};
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const SeedMove& part = parts[k];
      chain.links.push_back({part.at(part.first), part.link.curvature, part.last - part.first});
      chain.links.insert(chain.links.end(), blends[k + 1].begin(), blends[k + 1].end());
    }
    if (chain.is_ring()) chain.rotate(0, lap);
    return chain;
  }

 private:
  [[noreturn]] void give_up(std::size_t site) const {
    throw GaveUp(fmt::format("the search gave up near row {}: it found no tangent arcs there",
                             track_.corridor().row_number(site)));
  }

  /// The two arcs whose four tangent legs are equally long, if they keep the promise.
  std::optional<std::vector<Link>> biarc(const Pose& from, const Pose& to, std::size_t gap) {
    const Xy chord = to.point - from.point;
    const Xy out = heading_of(from.heading);
    const Xy in = heading_of(to.heading);
    const double along = dot(chord, out + in);
    const double leg =
        dot(chord, chord) /
        (along + std::sqrt(square(along) + dot(out - in, out - in) * dot(chord, chord)));
    const Link first = link_to(from, 0.5 * (from.point + to.point + leg * (out - in)));
    Pose middle = first.at(first.length);
    middle.gap = gap;
    middle.gap =
        gap_beside(track_, middle, {from.gap, std::min(to.gap + 1, track_.corridor().size() - 1)});
    const Chain pair{{first, link_to(middle, to.point)}, to};
    if (track_.allows(pair.leg(0), from.gap) && track_.allows(pair.leg(1), middle.gap))
      return pair.links;
    return {};
  }

  /// Cuts back the parts on both sides of `joint`, and returns the links that take the place. A
  /// side that is null stays at the joint. The gaps of `after` count `shift` more.
  std::vector<Link> blend(SeedMove* before, const Pose& joint, SeedMove* after, std::size_t shift) {
    const double arriving = before != nullptr ? before->end_heading() : joint.heading;
    const double leaving = after != nullptr ? after->link.start.heading : joint.heading;
    if (std::abs(kink_between(arriving, leaving)) < least_kink) return {};
    double cut = first_cut * std::min(before != nullptr ? before->link.length : HUGE_VAL,
                                      after != nullptr ? after->link.length : HUGE_VAL);
    for (int halvings = 0; halvings < max_halvings; ++halvings) {
      const Pose from = before != nullptr ? before->at(before->link.length - cut) : joint;
      Pose to = after != nullptr ? after->at(cut) : joint;
      if (after != nullptr) to.gap += shift;
      if (std::optional<std::vector<Link>> links = biarc(from, to, joint.gap)) {
        if (before != nullptr) before->last -= cut;
        if (after != nullptr) after->first = cut;
        return std::move(*links);
      }
      cut /= 2;
    }
    give_up(joint.gap);
  }

  Track track_;
};

/// Where one chain ends and the next starts. An unset heading is free.
struct Break {
  std::size_t part;
  Joint joint;
  std::optional<double> arriving{};
  std::optional<double> leaving{};
};

/// The break at a stop that is no corner: the given heading, or the mean of those on its sides.
void smooth_over(const SeedMove& before, const SeedMove& after, Break& stop) {
  const double kink = kink_between(before.end_heading(), after.link.start.heading);
  if (!stop.arriving && !stop.leaving && std::abs(kink) > cusp_kink) return;
  stop.arriving = stop.leaving =
      stop.leaving.value_or(stop.arriving.value_or(before.end_heading() + kink / 2));
}

Break break_at(const Track& track, std::size_t site, std::size_t part) {
  const Corridor& corridor = track.corridor();
  const auto heading = [](bool here, const std::optional<Vec>& tangent) {
    return here && tangent ? std::optional(angle_of({(*tangent)[0], (*tangent)[1]})) : std::nullopt;
  };
  const bool at_start = site % corridor.lap == 0;
  return {part, track.joint_at(site),
          heading(corridor.closed ? at_start : site + 1 == corridor.lap,
                  corridor.constraints.end_tangent),
          heading(at_start, corridor.constraints.start_tangent)};
}

}  // namespace

std::vector<Chain> seed_chains(const PathSearch& search, std::span<const std::size_t> stops,
                               bool smooth_loop, unsigned threads) {
  const Track track(search.corridor);
  Seeder seeder(search.corridor);
  PathSearch narrow = search;
  narrow.share *= seed_share;
  narrow.effort = Effort::fast;
  std::vector<SeedMove> parts;
  std::vector<Break> breaks{break_at(track, stops.front(), 0)};
  for (std::size_t k = 1; k < stops.size(); ++k) {
    std::size_t gap = stops[k - 1];
    for (const Leg& leg : fewest_moves(narrow, gap, stops[k], threads)) {
      const SeedMove part = seeder.measure(leg, gap);
      if (breaks.back().part == parts.size() && k > 1) {
        smooth_over(parts.back(), part, breaks.back());
      } else if (!parts.empty() && std::abs(kink_between(parts.back().end_heading(),
                                                         part.link.start.heading)) > cusp_kink) {
        breaks.push_back({parts.size(), {leg.move.from, gap}});
      }
      parts.push_back(part);
      gap = leg.gap;
    }
    breaks.push_back(break_at(track, stops[k], parts.size()));
  }
  if (smooth_loop) {
    smooth_over(parts.back(), parts.front(), breaks.front());
    breaks.back().arriving = breaks.front().leaving;
  }

  const bool ring =
      smooth_loop && breaks.size() == 2 && breaks.front().leaving && !search.corridor.is_anchor(0);
  const auto hold = [&](std::optional<double> heading) {
    if (ring) return Hold::ring;
    return heading ? Hold::pose : Hold::point;
  };
  const auto pose = [](const Joint& joint, std::optional<double> heading) {
    return Pose{in_plane(joint.place), heading.value_or(0), joint.gap};
  };
  std::vector<Chain> chains;
  for (std::size_t k = 1; k < breaks.size(); ++k) {
    const Break& from = breaks[k - 1];
    const Break& to = breaks[k];
    chains.push_back(seeder.chain_of(std::span(parts).subspan(from.part, to.part - from.part),
                                     pose(from.joint, from.leaving), pose(to.joint, to.arriving),
                                     hold(from.leaving), hold(to.arriving)));
  }
  return chains;
}

}  // namespace batten
