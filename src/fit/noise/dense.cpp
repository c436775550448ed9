#include "fit/noise/dense.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "fit/request.hpp"
#include "points/stations.hpp"

namespace batten {
namespace {

/// Runs are doubled until their means are this many of their own deviations apart.
constexpr double clear_step = 8;
/// Sites that need shorter runs than this do well as they are.
constexpr std::size_t shortest_run = 4;
/// Fewer means than this would blur the shape.
constexpr std::size_t fewest_means = 100;
/// The unit of the corridor of the means, in their deviations.
constexpr double jitter_of_means = 2.5;
/// This share of the old stations is added, so that no two sites have the same.
constexpr double old_station_share = 1e-4;

/// Run `k` of `count` starts at this site, so all are of one length to within a site.
std::size_t start_of_run(const Corridor& corridor, double k, std::size_t count) {
  return static_cast<std::size_t>(k / static_cast<double>(count) *
                                  static_cast<double>(corridor.lap));
}

Points means_of(const Corridor& corridor, std::size_t count) {
  Points means(corridor.dimension());
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t first = start_of_run(corridor, static_cast<double>(k), count);
    const std::size_t last = start_of_run(corridor, static_cast<double>(k + 1), count);
    const Vec mean{corridor.dimension(), [&](std::size_t a) {
                     double sum = 0;
                     double weight = 0;
                     for (std::size_t site = first; site < last; ++site) {
                       sum += corridor.weights[site] * corridor.sites[a][site];
                       weight += corridor.weights[site];
                     }
                     return sum / weight;
                   }};
    means.push_back(mean.span());
  }
  return means;
}

/// That of the way rather than of the count, so that a long stop does not decide it.
double usual_step(const Points& means) {
  double sum = 0;
  double squares = 0;
  for (std::size_t k = 1; k < means.size(); ++k) {
    const double step = distance(Vec(means[k - 1]), Vec(means[k]));
    sum += step;
    squares += square(step);
  }
  return sum > 0 ? squares / sum : HUGE_VAL;
}

/// Each site goes between the two means on either side of it, in proportion to its place in order.
void take_stations(const Corridor& coarse, Corridor& fine) {
  const std::size_t count = coarse.site_of_row.size();
  std::vector<double> places;
  for (const std::size_t site : coarse.site_of_row) places.push_back(coarse.stations[site]);
  if (fine.closed) {
    places.insert(places.begin(), places.back() - coarse.stations[coarse.lap]);
    places.push_back(coarse.stations[coarse.lap]);
  }
  const auto station_of = [&](std::size_t site) {
    const double runs = (static_cast<double>(site) + 0.5) * static_cast<double>(count) /
                            static_cast<double>(fine.lap) +
                        (fine.closed ? 0.5 : -0.5);
    const auto k = std::min(static_cast<std::size_t>(std::max(runs, 0.0)), places.size() - 2);
    return coarse.frame.unit * std::lerp(places[k], places[k + 1], runs - static_cast<double>(k));
  };
  std::vector<double>& stations = fine.stations;
  const std::size_t end = fine.closed ? fine.lap : fine.lap - 1;
  const double origin = station_of(0);
  for (std::size_t site = 1; site <= end; ++site)
    stations[site] = station_of(site) - origin + old_station_share * stations[site];
  repeat_lap(end, stations);
}

/// How many runs after the middle of run `k` its corner is: where the two arms, each followed on at
/// its own pace, come nearest.
double lead_of_tip(const Points& means, std::size_t k) {
  constexpr std::size_t arm = 3;
  if (k < arm || k + arm >= means.size()) return 0;
  const Vec arriving = (1.0 / (arm - 1)) * (Vec(means[k - 1]) - Vec(means[k - arm]));
  const Vec leaving = (1.0 / (arm - 1)) * (Vec(means[k + arm]) - Vec(means[k + 1]));
  const Vec apart = (Vec(means[k + 1]) - leaving) - (Vec(means[k - 1]) + arriving);
  const Vec closing = arriving - leaving;
  return norm(closing) > 0 ? std::clamp(dot(apart, closing) / dot(closing, closing), -1.0, 1.0) : 0;
}

}  // namespace

bool follow_means(const FitOptions& options, double noise, Corridor& corridor) {
  if (!corridor.sliding()) return false;
  const auto noise_of_mean = [&](std::size_t run) { return noise / std::sqrt(run); };
  std::size_t run = shortest_run / 2;
  while (2 * run * fewest_means <= corridor.lap &&
         usual_step(means_of(corridor, corridor.lap / run)) < clear_step * noise_of_mean(run))
    run *= 2;
  if (run < shortest_run) return false;

  const std::size_t count = corridor.lap / run;
  const Points means = means_of(corridor, count);
  const Corridor coarse = curve_corridor(
      means,
      {.unit = jitter_of_means * noise_of_mean(run), .promised = false, .closed = corridor.closed});
  take_stations(coarse, corridor);

  FitOptions unnamed = options;
  unnamed.corner_rows.clear();
  corridor.corners = named_corners(corridor, options);
  const std::vector<std::size_t> named = corridor.corners;
  for (const std::size_t corner : corners_of(coarse, unnamed, 1 / jitter_of_means)) {
    const std::size_t k = coarse.first_row(corner);
    const std::size_t site =
        start_of_run(corridor, static_cast<double>(k) + 0.5 + lead_of_tip(means, k), count);
    const auto near = std::ranges::upper_bound(named, site - std::min(site, 2 * run));
    if (near == named.end() || *near > site + 2 * run) corridor.corners.push_back(site);
  }
  std::ranges::sort(corridor.corners);
  corridor.corners.erase(std::ranges::unique(corridor.corners).begin(), corridor.corners.end());
  return true;
}

}  // namespace batten
