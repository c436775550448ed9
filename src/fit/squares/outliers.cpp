// A flexible fit would chase outliers, so suspects are found first from their neighbours alone.
// Noisy data is then fitted without them, and every row is judged against that fit.
#include "fit/squares/outliers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "points/noise.hpp"
#include "points/stencil.hpp"
#include "points/weights.hpp"

namespace batten {
namespace {

using Offsets = std::array<int, 3>;

/// Whichever one or two neighbours are outliers themselves, one of these does without them.
constexpr std::array<Offsets, 8> around{{{-2, -1, 1},
                                         {-1, 1, 2},
                                         {-3, -2, 2},
                                         {-2, 2, 3},
                                         {-1, 2, 3},
                                         {-3, -2, 1},
                                         {-4, -3, 1},
                                         {-1, 3, 4}}};
/// A site at a corner or a jump agrees with one side.
constexpr std::array<Offsets, 2> one_sided{{{-3, -2, -1}, {1, 2, 3}}};
/// For sites near an end, where some of the others do not fit.
constexpr std::array<Offsets, 4> beyond{{{-4, -3, -2}, {2, 3, 4}, {1, 3, 4}, {-4, -3, -1}}};

/// A suspect misses by this many deviations: of the noise, or where there is none, of the misses
/// nearby. Then no fit follows to clear it.
constexpr double suspect_level = 3;
constexpr double clean_level = 12;
/// In noisy data it also misses by this many deviations of the misses nearby, which are the least
/// of several and so run low. That spares a stretch that is merely noisier than the rest.
constexpr double noisy_level = 6;
/// One side must predict a site this much better than both do, in squared distance, to clear it.
constexpr double one_sided_share = 0.1;
constexpr std::size_t neighbourhood = 8;
/// In clean data, a miss below this many thousandths of the size is never an outlier.
constexpr double least_miss = 0.3;
/// The second fit takes back the suspects that the first has cleared. A third seldom differs.
constexpr int trial_fits = 2;

/// The distance, in deviations, that normal noise passes in about one data set of twenty, whatever
/// its size. The largest of n squared distances is near 2 log n; the rest is an allowance for the
/// heavier tail of each further coordinate, and for the one in twenty.
double outlier_level(std::size_t rows, std::size_t dimension) {
  return std::sqrt(2 * std::log(rows) + 1.5 * static_cast<double>(dimension) + 4);
}

/// The least miss of `sites[index]` among the stencils that fit, or an infinite one.
Miss least_miss_of(const Corridor& corridor, std::span<const std::size_t> sites, std::size_t index,
                   std::span<const Offsets> stencils, std::size_t stride) {
  Miss least{HUGE_VAL, 1};
  for (const Offsets& offsets : stencils) {
    std::array<std::size_t, 3> neighbours{};
    for (std::size_t k = 0; k < 3; ++k)
      neighbours[k] = index + static_cast<std::size_t>(offsets[k]) * stride;
    if (std::ranges::max(neighbours) >= sites.size()) continue;
    for (std::size_t& neighbour : neighbours) neighbour = sites[neighbour];
    if (const Miss miss = miss_of(corridor, sites[index], neighbours);
        miss.squared_distance < least.squared_distance)
      least = miss;
  }
  return least;
}

/// Judges the sites that are no suspects yet by each other. Returns whether it found more.
bool add_suspects(const Corridor& corridor, const Noise& noise, std::vector<bool>& suspects) {
  std::vector<std::size_t> sites;
  for (std::size_t site = 0; site < corridor.size(); ++site) {
    if (!suspects[site % corridor.lap]) sites.push_back(site);
  }
  const auto count = static_cast<std::size_t>(std::ranges::count(suspects, false));
  const auto miss_at = [&](std::size_t i, std::span<const Offsets> stencils) {
    // In a loop, take the lap in which the site has neighbours on both sides.
    return least_miss_of(corridor, sites, corridor.closed && i < count / 2 ? i + count : i,
                         stencils, noise.stride);
  };
  std::vector<Miss> misses;
  for (std::size_t i = 0; i < count; ++i) {
    misses.push_back(miss_at(i, around));
    if (std::isinf(misses.back().squared_distance)) misses.back() = miss_at(i, beyond);
  }
  bool found = false;
  for (std::size_t i = 0; i < count; ++i) {
    const Miss& miss = misses[i];
    const double floor = noise.is_real ? suspect_level * noise.deviation : least_miss;
    if (miss.variance() <= square(floor) || std::isinf(miss.squared_distance)) continue;
    std::vector<double> nearby;
    for (std::size_t k = i - std::min(i, neighbourhood); k < std::min(i + neighbourhood + 1, count);
         ++k)
      nearby.push_back(misses[k].variance());
    std::ranges::sort(nearby);
    if (miss.variance() >
            square(noise.is_real ? noisy_level : clean_level) * nearby[nearby.size() / 2] &&
        miss_at(i, one_sided).squared_distance > one_sided_share * miss.squared_distance) {
      suspects[sites[i]] = found = true;
    }
  }
  return found;
}

}  // namespace

std::vector<std::size_t> find_outliers(const Request& request, const TrialFit& trial_fit) {
  const Points& points = request.points;
  const FitOptions& options = request.options;
  const Corridor corridor = squares_corridor(request);
  const Noise noise = estimate_noise(corridor);
  std::vector<bool> suspects(corridor.lap);
  // Two outliers that lie near each other can vouch for each other, until one has gone.
  if (add_suspects(corridor, noise, suspects)) add_suspects(corridor, noise, suspects);
  std::vector<bool> exempt(points.size());
  for (const std::size_t row : options.pins) exempt[row] = true;
  for (const std::size_t row : options.corner_rows) exempt[row] = true;
  const auto rows_where = [&](const auto& is_outlier) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < points.size(); ++row) {
      if (!exempt[row] && is_outlier(row)) rows.push_back(row);
    }
    return rows;
  };
  std::vector<std::size_t> outliers = rows_where(
      [&](std::size_t row) { return suspects[corridor.site_of_row[row] % corridor.lap]; });
  if (!noise.is_real) return outliers;

  const double level = outlier_level(points.size(), corridor.dimension());
  const std::vector<double> weights = relative_weights(options.weights);
  for (int round = 0; round < trial_fits; ++round) {
    const FitResult fit = trial_fit(outliers, noise.deviation * corridor.frame.unit);
    const Points fitted = fit.spline.evaluate(fit.parameters);
    const std::vector<std::size_t> before =
        std::exchange(outliers, rows_where([&](std::size_t row) {
                        const double error =
                            distance(Vec(fitted[row]), Vec(points[row].last(fitted.dimension())));
                        const double deviation = fit.report.noise.value_or(0) /
                                                 std::sqrt(weights.empty() ? 1 : weights[row]);
                        return error > std::max(level * deviation, options.tolerance.value_or(0));
                      }));
    // Most of the rows cannot be outliers: then it is the fit that is wrong.
    if (outliers == before || 2 * outliers.size() > points.size()) return before;
  }
  return outliers;
}

}  // namespace batten
