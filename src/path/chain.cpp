#include "path/chain.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numbers>

namespace batten {
namespace {

/// A link that turns by less is a line. Its centre would be too far away to compute with.
constexpr double least_sweep = 1e-7;
/// In tolerances.
constexpr double small_link = 0.25;

}  // namespace

Pose Link::at(double along) const {
  const double half = curvature * along / 2;
  const double chord = half == 0 ? along : along * std::sin(half) / half;
  return {start.point + chord * heading_of(start.heading + half), start.heading + 2 * half,
          start.gap};
}

Ruler::Ruler(const Link& link) : curvature_(link.curvature), half_length_(link.length / 2) {
  const Pose middle = link.at(half_length_);
  middle_ = middle.point;
  heading_ = heading_of(middle.heading);
}

// These forms stay accurate as the curvature tends to 0.
Foot Ruler::foot_of(Xy point) const {
  const Xy local{dot(point - middle_, heading_), cross(heading_, point - middle_)};
  const Xy inward{-curvature_ * local.x, 1 - curvature_ * local.y};
  const double size = std::max(norm(inward), 1e-300);
  return {half_length_ + (curvature_ == 0 ? local.x : std::atan2(-inward.x, inward.y) / curvature_),
          (2 * local.y - curvature_ * dot(local, local)) / (1 + size),
          (1 / size) * (inward.x * heading_ + inward.y * left_of(heading_))};
}

Leg Chain::leg(std::size_t index) const {
  const Link& link = links[index];
  const Joint from = link.start.joint();
  const Joint to = pose(index + 1).joint();
  if (std::abs(link.sweep()) < least_sweep) return {{from.place, to.place}, to.gap};
  if (distance_between(from.place, to.place) > same_place * link.length)
    return {Move::with_bulge(from.place, to.place, std::tan(link.sweep() / 4)), to.gap};
  const Xy centre = link.start.point + 1 / link.curvature * left_of(heading_of(link.start.heading));
  return {{from.place, to.place, std::copysign(2 * std::numbers::pi, link.curvature), centre},
          to.gap};
}

double Chain::smallest_link() const {
  double least = small_link;
  for (const Link& link : links)
    least = std::min({least, link.length, 1 / std::abs(link.curvature)});
  return least;
}

Chain Chain::cut(Range range) const {
  const bool whole = range.size() == links.size();
  const auto hold = [&](bool at_end, Hold own) {
    return at_end && (whole || !is_ring()) ? own : Hold::pose;
  };
  return {{links.data() + range.first, links.data() + range.last},
          pose(range.last),
          hold(range.first == 0, head),
          hold(range.last == links.size(), tail)};
}

void Chain::paste(Range range, const Chain& part) {
  if (range.last == links.size()) end = part.end;
  const auto first = links.begin() + static_cast<std::ptrdiff_t>(range.first);
  links.insert(links.erase(first, first + static_cast<std::ptrdiff_t>(range.size())),
               part.links.begin(), part.links.end());
}

void Chain::rotate(std::size_t index, std::size_t lap) {
  assert(is_ring() && index < links.size());
  for (std::size_t k = 0; k < index; ++k) links[k].start.gap += lap;
  std::ranges::rotate(links, links.begin() + static_cast<std::ptrdiff_t>(index));
  if (links.front().start.gap >= lap) {
    for (Link& link : links) link.start.gap -= lap;
  }
  end = links.front().start;
  end.gap += lap;
}

std::size_t gap_beside(const Track& track, const Pose& pose, Range gaps) {
  const Xy heading = heading_of(pose.heading);
  const auto ahead = [&](std::size_t site) {
    return dot(in_plane(track.site(site)) - pose.point, heading) > 0;
  };
  std::size_t gap = std::clamp(pose.gap, gaps.first, gaps.last - 1);
  while (gap + 1 < gaps.last && !ahead(gap + 1)) ++gap;
  while (gap > gaps.first && ahead(gap)) --gap;
  return gap;
}

}  // namespace batten
