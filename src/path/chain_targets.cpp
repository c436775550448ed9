#include "path/chain_targets.hpp"

#include <algorithm>
#include <cmath>

#include "support/ordering.hpp"

namespace batten {
namespace {

/// A link is cut into so many cells. Its error has about four extremes.
constexpr std::size_t extreme_cells = 6;
constexpr std::size_t even_cells = 10;
/// As a share of the link.
constexpr double long_gap = 0.4;
/// The most sites of one cell that are looked at.
constexpr std::size_t looks_per_cell = 32;

double station_of(const Track& track, const Pose& pose) {
  const std::vector<double>& stations = track.corridor().stations;
  if (pose.gap + 1 == stations.size()) return stations.back();
  return std::lerp(stations[pose.gap], stations[pose.gap + 1],
                   track.share_along(pose.gap, pose.joint().place));
}

}  // namespace

std::vector<ChainTarget> targets_of(const Track& track, const Chain& chain, std::size_t link,
                                    Choice choice, double core) {
  const std::vector<double>& stations = track.corridor().stations;
  const Ruler ruler(chain.links[link]);
  const auto target = [&](const Target& given) {
    const Xy point = in_plane(given.place);
    return ChainTarget{point, given.radius, given.gap, link, ruler.foot_of(point)};
  };
  const double start = station_of(track, chain.pose(link));
  const double end = station_of(track, chain.pose(link + 1));
  const std::size_t cells = choice == Choice::extremes ? extreme_cells : even_cells;
  const auto border = [&](double cell) {
    return std::lerp(start, end, 0.5 + core * (cell / static_cast<double>(cells) - 0.5));
  };

  std::vector<ChainTarget> targets;
  std::vector<ChainTarget> seen;
  Range sites{0, count_up_to(stations, border(0), chain.pose(link).gap)};
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const double low = border(static_cast<double>(cell));
    const double high = border(static_cast<double>(cell + 1));
    sites = {sites.last, std::max(sites.last, count_up_to(stations, high, sites.last))};
    seen.clear();
    for (std::size_t i = sites.first; i < sites.last; i += 1 + sites.size() / looks_per_cell)
      seen.push_back(target(track.site_target(i)));
    if (choice == Choice::extremes && seen.size() > 2) {
      const auto [right, left] = std::ranges::minmax(
          seen, {}, [](const ChainTarget& site) { return site.foot.offset / site.radius; });
      seen = {right, left};
    }
    targets.insert(targets.end(), seen.begin(), seen.end());
    if (sites.size() > 2) continue;
    // A chord is farthest from an arc at its middle, if that is in the cell.
    const std::size_t gap =
        std::min(count_up_to(stations, (low + high) / 2, sites.first), stations.size() - 1) - 1;
    // The sites lie on the shape and the chords inside it, so for its radius only long ones count.
    if (choice == Choice::even && stations[gap + 1] - stations[gap] < long_gap * (end - start))
      continue;
    const double middle = (stations[gap] + stations[gap + 1]) / 2;
    const double station = middle > low && middle < high ? middle : (low + high) / 2;
    const double share = (station - stations[gap]) / (stations[gap + 1] - stations[gap]);
    targets.push_back(target(track.gap_target(gap, share)));
  }
  return targets;
}

std::vector<ChainTarget> targets_of(const Track& track, const Chain& chain, Choice choice) {
  std::vector<ChainTarget> targets;
  for (std::size_t link = 0; link < chain.links.size(); ++link) {
    const std::vector<ChainTarget> own = targets_of(track, chain, link, choice);
    targets.insert(targets.end(), own.begin(), own.end());
  }
  return targets;
}

}  // namespace batten
