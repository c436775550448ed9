#include "fit/noise/uneven.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "support/vec.hpp"

namespace batten {
namespace {

/// Under even noise, the variances of windows of 2 h sites seldom differ by more than the first of
/// these plus the second over h^2.
constexpr double even_ratio = 3;
constexpr double chance_ratio = 500;
/// A window has 2 h sites, where h is at least this, and this share of them all.
constexpr double least_half = 8;
constexpr double half_share = 1.0 / 40;
/// No window counts more than so many times as much as a loud one.
constexpr double widest_ratio = 150;

/// The variance at the far end of the levels is tried at 1 + 3^k times that at the near end.
constexpr int level_ratios = 11;
constexpr double level_ratio_step = 3;
/// More residuals than this add nothing to that choice.
constexpr std::size_t enough_levels = 2000;

/// In units of the deviance: what a law of the level must gain, and what each window must.
constexpr double level_price = 16;
constexpr double window_price = 3;

/// A square counts as no more than this many times the largest of the two on each side, so that a
/// lone spike makes no part loud.
constexpr double spike_ratio = 16;

std::vector<double> without_spikes(std::span<const double> squares) {
  std::vector<double> capped(squares.begin(), squares.end());
  for (std::size_t i = 2; i + 2 < squares.size(); ++i) {
    capped[i] = std::min(squares[i], spike_ratio * std::max({squares[i - 2], squares[i - 1],
                                                             squares[i + 1], squares[i + 2]}));
  }
  return capped;
}

/// Twice the negative log likelihood of variances in proportion to `shape`, and the best factor.
struct Likelihood {
  double deviance = 0;
  double factor = 0;
};

template <class Shape>
Likelihood likelihood_of(std::span<const double> squares, const Shape& shape) {
  double logs = 0;
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < squares.size(); i += 1 + squares.size() / enough_levels) {
    const double variance = shape(i);
    logs += std::log(variance);
    sum += squares[i] / variance;
    ++count;
  }
  return {logs + count * std::log(sum / count), sum / count};
}

std::vector<double> variances_by_place(std::span<const double> squares, std::size_t half,
                                       double redundancy) {
  const std::size_t step = 1 + half / 8;
  std::vector<double> means;
  for (std::size_t middle = step / 2; middle < squares.size() + step / 2; middle += step) {
    const auto window = squares.subspan(
        std::min(middle - std::min(middle, half), squares.size() - 2 * half), 2 * half);
    means.push_back(std::accumulate(window.begin(), window.end(), 0.0) /
                    static_cast<double>(window.size()));
  }
  // The third quartile stands for the loud parts, so that a few outliers do not.
  std::vector<double> sorted = means;
  std::ranges::sort(sorted);
  const double loud = sorted[sorted.size() * 3 / 4];
  const double chance = chance_ratio / square(static_cast<double>(half) / redundancy);
  if (loud <= (even_ratio + chance) * sorted.front()) return {};
  std::vector<double> variances(squares.size());
  for (std::size_t i = 0; i < squares.size(); ++i)
    variances[i] = std::max(means[i / step], loud / widest_ratio);
  return variances;
}

/// The likeliest variance that is a constant plus the first or second power of the distance from
/// the least level, the greatest or 0: that of counts, and that of a relative error.
std::vector<double> variances_by_level(std::span<const double> squares,
                                       std::span<const double> levels) {
  const auto [low, high] = std::ranges::minmax(levels);
  if (!(high > low)) return {};
  struct Law {
    double origin;
    double reach;
    bool squared;
    double ratio;

    [[nodiscard]] double at(double level) const {
      const double share = std::abs(level - origin) / reach;
      return 1 + ratio * (squared ? square(share) : share);
    }
  };
  Law best{low, high - low, false, 0};
  Likelihood likeliest{HUGE_VAL};
  for (const double origin : {low, high, std::clamp(0.0, low, high)}) {
    for (const bool squared : {false, true}) {
      double before = HUGE_VAL;
      for (int k = 0; k < level_ratios; ++k) {
        const Law law{origin, std::max(high - origin, origin - low), squared,
                      std::pow(level_ratio_step, k)};
        const Likelihood own =
            likelihood_of(squares, [&](std::size_t i) { return law.at(levels[i]); });
        if (!(own.deviance < before)) break;
        before = own.deviance;
        if (own.deviance >= likeliest.deviance) continue;
        likeliest = own;
        best = law;
      }
    }
  }
  std::vector<double> variances;
  for (const double level : levels) variances.push_back(likeliest.factor * best.at(level));
  return variances;
}

}  // namespace

UnevenNoise find_uneven_noise(std::span<const double> squares, std::span<const double> levels,
                              double redundancy) {
  const auto count = static_cast<double>(squares.size());
  const double half = std::max(least_half * redundancy, half_share * count);
  if (count < 6 * half) return {};
  const std::vector<double> capped = without_spikes(squares);
  UnevenNoise best;
  double least = likelihood_of(capped, [](std::size_t) { return 1.0; }).deviance;
  const auto consider = [&](UnevenNoise noise, double price) {
    if (noise.variances.empty() || !(std::ranges::min(noise.variances) > 0)) return;
    const double cost =
        likelihood_of(capped, [&](std::size_t i) { return noise.variances[i]; }).deviance +
        redundancy * price;
    if (!(cost < least)) return;
    least = cost;
    best = std::move(noise);
  };
  if (!levels.empty()) consider({variances_by_level(capped, levels), true}, level_price);
  consider({variances_by_place(capped, static_cast<std::size_t>(half), redundancy)},
           window_price * count / (2 * half));
  return best;
}

}  // namespace batten
