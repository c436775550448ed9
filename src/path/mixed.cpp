#include "path/mixed.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "fit/tolerance/to_tolerance.hpp"
#include "path/chain_fitter.hpp"
#include "path/exact_links.hpp"

namespace batten {
namespace {

/// An exact link goes on over the sites that are within so many times its RMS error of it, but at
/// least and at most these shares of the tolerance.
constexpr double agreeing_errors = 4;
constexpr double least_agreement = 0.002;
constexpr double most_agreement = 0.4;
/// A longer run of exact links is refitted only at its ends, this many links at each.
constexpr std::size_t end_links = 4;

/// Where a spline starts or ends. Its heading counts only if it is held.
struct Anchor {
  Pose pose;
  Hold hold;
};

/// Moves a loose end of `group` to the foot of the last site, among `sites`, that lies on its link.
void extend(const Track& track, double agreement, bool at_tail, Range sites, Chain& group) {
  Link& link = at_tail ? group.links.back() : group.links.front();
  const Ruler ruler(link);
  const auto foot = [&](std::size_t site) { return ruler.foot_of(in_plane(track.site(site))); };
  Pose middle = link.at(link.length / 2);
  middle.gap = (link.start.gap + group.pose(at_tail ? group.links.size() : 1).gap) / 2;
  std::size_t site = gap_beside(track, middle, {0, track.corridor().size() - 1});
  const auto agrees = [&](std::size_t next) {
    return sites.contains(next) &&
           std::abs(foot(next).offset) <= agreement * track.site_radius(next);
  };
  if (!at_tail) ++site;
  while (agrees(at_tail ? site + 1 : site - 1)) site = at_tail ? site + 1 : site - 1;
  const double along = foot(site).along;
  Pose end = link.at(along);
  end.gap = site;
  (at_tail ? group.end : link.start) = end;
  link.length = at_tail ? along : link.length - along;
}

/// The exact `links` of a chain, fitted to their own points alone, and as long as those go on
/// among `sites`. Nothing if they then leave the corridor.
std::optional<Chain> set_free(Track& track, const Chain& chain, Range links, Range sites) {
  Chain group = chain.cut(links);
  const bool free_head = links.first > 0 || chain.is_ring();
  const bool free_tail = links.last < chain.links.size();
  const auto refit = [&](Range range, bool head, bool tail) {
    Chain part = group.cut(range);
    std::vector<ChainTarget> targets;
    for (const ChainTarget& target : targets_of(track, part, Choice::even)) {
      const double share = target.foot.along / part.links[target.link].length - 0.5;
      if (!(head && target.link == 0 && share < -judged_core / 2) &&
          !(tail && target.link + 1 == range.size() && share > judged_core / 2))
        targets.push_back(target);
    }
    if (head) part.head = Hold::loose;
    if (tail) part.tail = Hold::loose;
    ChainFitter fitter(track);
    const std::optional<double> error = fitter.settle(part, targets);
    if (!error) return false;
    const double agreement = std::clamp(agreeing_errors * *error, least_agreement, most_agreement);
    if (head) extend(track, agreement, false, sites, part);
    if (tail) extend(track, agreement, true, sites, part);
    if (part.smallest_link() < group.smallest_link() ||
        part.links.front().start.gap >= part.end.gap ||
        (head && !sites.contains(part.links.front().start.gap)) ||
        (tail && !sites.contains(part.end.gap)) || fitter.miss_of(part))
      return false;
    group.paste(range, part);
    return true;
  };
  const std::size_t count = links.size();
  const bool fitted = count <= 2 * end_links
                          ? refit({0, count}, free_head, free_tail)
                          : (!free_head || refit({0, end_links}, true, false)) &&
                                (!free_tail || refit({count - end_links, count}, false, true));
  return fitted ? std::optional(group) : std::nullopt;
}

/// The corridor between two anchors, which take the places of the sites at them.
Corridor corridor_between(const Track& track, const Anchor& from, const Anchor& to,
                          std::size_t last) {
  const Corridor& whole = track.corridor();
  Points points{{from.pose.point.x, from.pose.point.y}};
  for (std::size_t site = from.pose.gap + 1; site <= last; ++site)
    points.push_back(whole.site(site).span());
  points.push_back({to.pose.point.x, to.pose.point.y});
  Corridor part = curve_corridor(points, {.polyline = true});
  assert(part.lap == points.size());
  for (std::size_t i = 0; i + 1 < part.lap; ++i) {
    if (i > 0) part.weights[i] = whole.weights[from.pose.gap + i];
    part.gap_radii[i] = whole.gap_radii[from.pose.gap + i];
  }
  // The first and the last gap lie off the true ones by as much as the anchors do.
  const auto off = [&](std::size_t gap, const Pose& pose) {
    return whole.gap(gap).distance_to(Vec(std::array{pose.point.x, pose.point.y}));
  };
  part.gap_radii[0] -= off(from.pose.gap, from.pose);
  part.gap_radii[part.lap - 2] -= off(last, to.pose);
  const auto tangent = [](const Anchor& anchor) -> std::optional<Vec> {
    const Xy heading = heading_of(anchor.pose.heading);
    return anchor.hold == Hold::point ? std::nullopt
                                      : std::optional(Vec(std::array{heading.x, heading.y}));
  };
  part.constraints.start_tangent = tangent(from);
  part.constraints.end_tangent = tangent(to);
  return part;
}

void add_spline(const Track& track, const Anchor& from, const Anchor& to, const FitOptions& options,
                PathPart& part) {
  const bool on_site = to.pose.gap > from.pose.gap &&
                       distance_between(to.pose.joint().place, track.site(to.pose.gap)) <=
                           2 * most_agreement * track.site_radius(to.pose.gap);
  const Corridor corridor = corridor_between(track, from, to, to.pose.gap - (on_site ? 1 : 0));
  const Stretch stretch = smallest_pieces(corridor, {}, options).front();
  const Knots range = stretch.draft.knots();
  const auto scaled = [&](double t) { return (t - range.start()) / (range.end() - range.start()); };
  std::vector<double> knots;
  std::ranges::transform(range.values, std::back_inserter(knots), scaled);
  Points controls;
  for (std::size_t i = 0; i < range.controls(); ++i)
    controls.push_back(corridor.frame.outward(stretch.draft.control(i)).span());
  std::vector<double> shares;
  for (std::size_t i = 1; i <= to.pose.gap - from.pose.gap; ++i)
    shares.push_back(scaled(stretch.parameters[i]));
  part.start_at(from.pose.joint());
  part.add(Spline(3, std::move(knots), std::move(controls)), shares, to.pose.joint());
}

/// The first site of a ring, with the heading of the ring there.
Pose pose_on_site(const Track& track, const Chain& ring) {
  const Link& link = ring.links.front();
  const Xy point = in_plane(track.site(link.start.gap));
  return {point, link.at(Ruler(link).foot_of(point).along).heading, link.start.gap};
}

/// Turns a ring to start at its first run of exact links.
void start_at_exact_link(std::size_t lap, std::vector<bool>& exact, Chain& ring) {
  for (std::size_t k = 0; k < exact.size(); ++k) {
    if (!exact[k] || exact[(k + exact.size() - 1) % exact.size()]) continue;
    ring.rotate(k, lap);
    const std::vector<bool> before = exact;
    for (std::size_t i = 0; i < exact.size(); ++i) exact[i] = before[(i + k) % exact.size()];
    return;
  }
}

/// The runs of exact links that stand on their own.
std::vector<Chain> exact_groups(Track& track, const Chain& chain, const std::vector<bool>& exact) {
  std::vector<Chain> groups;
  const std::size_t lap = track.corridor().lap;
  for (Range links; links.last < exact.size();) {
    links.first = links.last++;
    if (!exact[links.first]) continue;
    while (links.last < exact.size() && exact[links.last]) ++links.last;
    // Each spline needs a gap of its own.
    Range sites{chain.pose(0).gap + 1, chain.end.gap};
    if (chain.is_ring() && groups.empty()) {
      const std::size_t after = chain.pose(links.last).gap + 1;
      sites.first = after - std::min(after, lap);
    } else if (chain.is_ring()) {
      sites.last = std::min(groups.front().pose(0).gap + lap, 2 * lap);
    }
    if (!groups.empty()) sites.first = groups.back().end.gap + 1;
    if (std::optional<Chain> group = set_free(track, chain, links, sites))
      groups.push_back(std::move(*group));
  }
  return groups;
}

}  // namespace

void add_mixed(const PathSearch& search, Chain chain, unsigned threads, PathPart& part) {
  Track track(search.corridor);
  const std::size_t lap = search.corridor.lap;
  std::vector<bool> exact = exact_links(track, chain);
  if (std::ranges::count(exact, false) == 0) return part.add(chain);
  if (chain.is_ring()) start_at_exact_link(lap, exact, chain);
  std::vector<Chain> groups = exact_groups(track, chain, exact);
  if (chain.is_ring() && !groups.empty() &&
      (groups.front().pose(0).gap >= lap ||
       groups.back().end.gap >= groups.front().pose(0).gap + lap))
    groups.clear();

  Anchor from{chain.pose(0), chain.head};
  Anchor end{chain.end, chain.tail};
  if (chain.is_ring()) {
    from.pose = groups.empty() ? pose_on_site(track, chain) : groups.front().pose(0);
    end.pose = {from.pose.point, from.pose.heading, from.pose.gap + lap};
  }
  const FitOptions options{.effort = search.effort, .threads = threads};
  for (const Chain& group : groups) {
    if (group.pose(0).gap > from.pose.gap)
      add_spline(track, from, {group.pose(0), Hold::pose}, options, part);
    part.add(group);
    from = {group.end, Hold::pose};
  }
  if (end.pose.gap > from.pose.gap || groups.empty()) add_spline(track, from, end, options, part);
}

}  // namespace batten
