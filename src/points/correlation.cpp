#include "points/correlation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace batten {
namespace {

/// A gap lies within a cluster if it is below this share of the gaps that make up most of the way.
/// Random spacing has 8% of such gaps, and clusters need this share.
constexpr double tight_share = 0.05;
constexpr double least_tight_gaps = 0.3;
/// The spacing may change along the data, so it is judged in blocks of so many gaps.
constexpr std::size_t block_gaps = 32;
/// No cluster is wider than this share of such a gap.
constexpr double widest_cluster = 0.25;
/// Noise is shared if its variance between clusters is this many times that between neighbours.
constexpr double shared_ratio = 3;

/// The rest are ratios of the variances at one stride and at half of it. A random walk has 2, and a
/// smooth shape 256. A rise is the shape's if it is above the first of these and has also
/// quickened.
constexpr double gentle_rise = 2.6;
constexpr double quickening = 1.25;
constexpr double steepest_first_rise = 3;
constexpr double plateau_rise = 1.25;
/// In all, white noise may rise by this much over the root of the number of sites.
constexpr double chance_rise = 18;

/// A curve is evenly sampled if taking it so raises the variance by no more than this.
constexpr double evenness = 1.2;
constexpr int memory_halvings = 30;

/// The first site of each cluster, or nothing if few sites are in any.
std::vector<std::size_t> cluster_starts(const Corridor& corridor) {
  std::vector<double> gaps(corridor.lap - 1);
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    gaps[i] = corridor.sliding() ? corridor.distance_between(i, i + 1)
                                 : corridor.given_parameters[i + 1] - corridor.given_parameters[i];
  }
  std::vector<std::size_t> starts{0};
  double width = 0;
  double usual = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (i % block_gaps == 0) {
      // The mean of the gaps here, each weighted by its length.
      const std::size_t count = std::min(block_gaps, gaps.size());
      const auto block = std::span(gaps).subspan(std::min(i, gaps.size() - count), count);
      usual = std::inner_product(block.begin(), block.end(), block.begin(), 0.0) /
              std::accumulate(block.begin(), block.end(), 0.0);
    }
    width = gaps[i] > tight_share * usual ? 0 : width + gaps[i];
    if (width == 0) starts.push_back(i + 1);
    // These are dense sites with holes between them.
    if (width > widest_cluster * usual) return {};
  }
  const double tight = 1 - static_cast<double>(starts.size()) / static_cast<double>(corridor.lap);
  return tight < least_tight_gaps ? std::vector<std::size_t>{} : starts;
}

/// Enough of a corridor of only these `sites` to estimate its noise.
Corridor thinned(const Corridor& corridor, const std::vector<std::size_t>& sites) {
  Corridor thin;
  thin.margin = corridor.margin;
  thin.lap = sites.size();
  thin.sites.reset(corridor.dimension(), thin.lap);
  for (std::size_t k = 0; k < thin.lap; ++k) {
    thin.sites.set_row(k, corridor.site(sites[k]));
    thin.weights.push_back(corridor.weights[sites[k]]);
    thin.site_of_row.push_back(k);
    if (!corridor.sliding()) thin.given_parameters.push_back(corridor.given_parameters[sites[k]]);
  }
  return thin;
}

/// The memory m of noise of whose variance a cubic stencil sees this `share`. That is the variance
/// of a fourth difference over what it would be with no memory:
/// (70 - 112 m + 56 m^2 - 16 m^3 + 2 m^4) / 70.
double memory_for(double share) {
  double low = 0;
  double high = 1;
  for (int k = 0; k < memory_halvings; ++k) {
    const double m = (low + high) / 2;
    (70 + m * (-112 + m * (56 + m * (-16 + m * 2))) > 70 * share ? low : high) = m;
  }
  return low;
}

}  // namespace

std::optional<CommonNoise> find_shared_noise(const Corridor& corridor, const Noise& own) {
  const std::vector<std::size_t> starts = cluster_starts(corridor);
  if (starts.size() < least_noisy_sites) return {};
  const Noise between = estimate_noise(thinned(corridor, starts));
  if (!between.is_real || square(between.deviation) < shared_ratio * square(own.deviation))
    return {};
  return CommonNoise{between.deviation,
                     static_cast<double>(corridor.lap) / static_cast<double>(starts.size())};
}

std::optional<CommonNoise> find_drift(const Corridor& corridor, const Noise& own) {
  const auto variance_at = [&](std::size_t stride) {
    return (stride < own.stride ? even_variance_at_stride : variance_at_stride)(corridor, stride);
  };
  if (corridor.lap < 4 * own.stride * least_noisy_sites) return {};
  const bool even = own.stride == 1 || variance_at(1) < evenness * variance_at(own.stride);
  const std::size_t first = even ? 1 : own.stride;
  const double nearest = variance_at(first);
  double variance = nearest;
  double limit = steepest_first_rise;
  int rises = 0;
  for (std::size_t stride = 2 * first; stride * least_noisy_sites <= corridor.lap; stride *= 2) {
    const double rise = variance_at(stride) / variance;
    if (!(rise < limit)) break;
    variance *= std::max(rise, 1.0);
    ++rises;
    if (rise < plateau_rise) break;
    limit = std::max(gentle_rise, quickening * rise);
  }
  // One rise alone may be the first glimpse of the shape.
  if (rises < 2 || variance < (1 + chance_rise / std::sqrt(corridor.lap)) * nearest) return {};
  const double memory = std::pow(memory_for(nearest / variance), 1 / static_cast<double>(first));
  return CommonNoise{std::sqrt(variance), redundancy_of(memory)};
}

}  // namespace batten
