#include "path/true_joints.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "path/connector.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// Shares of the tolerance: one for points that were rounded, and one for the chords of an exact
/// arc. The first site beyond a tangent point is four times as far off as those chords are.
constexpr double rounded_share = 0.2;
constexpr double exact_share = 0.04;
/// A curve of changing curvature gets about half as far within the larger of those shares. A true
/// line or arc must get this far along its move.
constexpr double least_reach = 0.7;

/// The farthest of `sites` that one move reaches from `from`, if it reaches the first.
std::optional<std::size_t> farthest_site(Track& track, double max_radius, std::size_t from,
                                         Range sites) {
  Connector connector(track, max_radius);
  const auto reaches = [&](std::size_t site) {
    return connector.connect(track.joint_at(from), track.joint_at(site)).has_value();
  };
  if (sites.size() == 0 || !reaches(sites.first)) return {};
  while (sites.size() > 1) {
    const std::size_t middle = (sites.first + sites.last) / 2;
    (reaches(middle) ? sites.first : sites.last) = middle;
  }
  return sites.first;
}

}  // namespace

void restore_true_joints(const PathSearch& search, std::size_t first, std::vector<Leg>& legs) {
  const std::vector<double>& stations = search.corridor.stations;
  Track track(search.corridor, search.share);
  Track rounded(search.corridor, search.share * rounded_share);
  Track exact(search.corridor, search.share * exact_share);
  Connector connector(track, search.max_radius);
  for (std::size_t k = 0; k + 1 < legs.size(); ++k) {
    const Joint from{legs[k].move.from, k > 0 ? legs[k - 1].gap : first};
    const std::size_t last = legs[k].gap;
    const double least = std::lerp(stations[from.gap], stations[last], least_reach);
    Range sites{std::max(std::min(count_up_to(stations, least, last), last), from.gap + 1),
                std::max(last + 1, legs[k + 1].gap)};
    const std::optional<std::size_t> roughly =
        farthest_site(rounded, search.max_radius, from.gap, sites);
    if (!roughly) continue;
    sites.last = *roughly + 1;
    const Joint joint =
        track.joint_at(farthest_site(exact, search.max_radius, from.gap, sites).value_or(*roughly));
    if (joint.place == legs[k].move.to) continue;
    const std::optional<Leg> after = connector.connect(joint, legs[k + 1].end());
    const std::optional<Leg> before = after ? connector.connect(from, joint) : std::nullopt;
    if (!after || !before) continue;
    legs[k] = *before;
    legs[k + 1] = *after;
  }
}

}  // namespace batten
