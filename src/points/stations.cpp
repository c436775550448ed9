#include "points/stations.hpp"

#include <algorithm>
#include <cmath>

#include "support/ordering.hpp"

namespace batten {
namespace {

/// Sites are grouped into strides at least this long: the width of the corridor.
constexpr double stride_length = 2;

/// Progress within a stride is judged along its chord, but this share goes by the path itself, so
/// that distinct sites get distinct stations.
constexpr double path_share = 0.05;

/// Fills in the stations after site `first`, up to and including `last`.
template <std::size_t D>
void measure_stride(const Corridor& corridor, std::size_t first, std::size_t last,
                    std::vector<double>& stations, std::vector<double>& scratch) {
  const SegmentIn<D> chord{corridor.site<D>(first), corridor.site<D>(last)};
  const double reach = distance(chord.from, chord.to);
  const std::size_t count = last - first;
  scratch.resize(2 * count);
  const auto progress = std::span(stations).subspan(first + 1, count);
  const auto shares = std::span(scratch).first(count);
  const auto path = std::span(scratch).last(count);
  double travelled = 0;
  for (std::size_t k = 0; k < count; ++k) {
    shares[k] = chord.share_nearest(corridor.site<D>(first + k + 1));
    path[k] = travelled += distance(corridor.site<D>(first + k), corridor.site<D>(first + k + 1));
  }
  put_in_order(shares, progress);
  progress.back() = 1;
  // Only a last stride can be short. It may even end where it began, and still needs some room.
  const double length = std::max(reach, std::min(travelled, stride_length));
  for (std::size_t k = 0; k < count; ++k) {
    const double by_path = travelled > 0 ? path[k] / travelled : 0;
    progress[k] =
        stations[first] + length * ((1 - path_share) * progress[k] + path_share * by_path);
  }
}

}  // namespace

std::vector<double> measure_stations(const Corridor& corridor) {
  std::vector<double> stations(corridor.size());
  std::vector<double> scratch;
  const std::size_t end = corridor.closed ? corridor.lap : corridor.lap - 1;
  with_dimension(corridor.dimension(), [&]<std::size_t D>(Constant<D>) {
    for (std::size_t first = 0, last = 1; first < end; first = last++) {
      const Vector<D> from = corridor.site<D>(first);
      double reach = distance(from, corridor.site<D>(last));
      while (last < end && reach < stride_length) reach = distance(from, corridor.site<D>(++last));
      stations[last] = stations[first] + reach;
      if (last > first + 1) measure_stride<D>(corridor, first, last, stations, scratch);
    }
  });
  repeat_lap(end, stations);
  return stations;
}

void repeat_lap(std::size_t end, std::span<double> stations) {
  for (std::size_t site = end + 1; site < stations.size(); ++site)
    stations[site] = stations[site - end] + stations[end];
}

GapPlace place_of_station(const Corridor& corridor, double station, std::size_t near) {
  const std::vector<double>& stations = corridor.stations;
  if (corridor.closed && (station < 0 || station > stations.back())) {
    const double period = stations[corridor.lap];
    station -= period * std::floor(station / period);
  }
  if (station <= 0) return {0, 0};
  // The last site is followed by padding, which a share of 0 ignores.
  if (station >= stations.back()) return {stations.size() - 1, 0};
  const std::size_t gap = count_up_to(stations, station, near) - 1;
  return {gap, (station - stations[gap]) / (stations[gap + 1] - stations[gap])};
}

}  // namespace batten
