#include "points/noise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "points/stencil.hpp"

namespace batten {
namespace {

constexpr std::array cubic{-2, -1, 1, 2};
constexpr std::array quintic{-3, -2, -1, 1, 2, 3};

/// Fewer sites cannot tell noise from shape.
constexpr std::size_t least_sites = 12;
/// More misses than this add nothing to the estimate.
constexpr std::size_t enough = 20'000;
/// Noise gives the same estimate from any stencil. A smooth shape gives far less from a higher
/// degree, and far more from neighbours that are twice as far. These are ratios of variances.
constexpr double degree_drop = 0.4;
constexpr double stride_rise = 60;
/// A third of the data with this many times the variance of the whole is no set of outliers.
constexpr double loud_ratio = 4;
/// Chords mean something once they are this many deviations long.
constexpr double clear_chord = 8;

/// Under even noise, the variances of windows of 2 h sites seldom differ by more than this over
/// h^2.
constexpr double uneven_ratio = 500;
/// No site counts more than so many times as much as another.
constexpr double widest_ratio = 150;

/// The tolerance for clean data, and the most that its rounding may raise that to, as shares of its
/// size.
constexpr double clean_share = 1e-4;
constexpr double coarsest_share = 1e-2;
/// Noise below this share of the size is of no interest.
constexpr double faintest_share = 1e-6;

double median(std::vector<double>& values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

double stencil_variance(const Corridor& corridor, std::span<const int> offsets,
                        std::size_t stride) {
  const std::size_t edge = static_cast<std::size_t>(offsets.back()) * stride;
  std::vector<double> squares;
  for (std::size_t site = edge; site + edge < corridor.lap; site += 1 + corridor.lap / enough) {
    std::array<std::size_t, quintic.size()> neighbours{};
    for (std::size_t k = 0; k < offsets.size(); ++k)
      neighbours[k] = site + static_cast<std::size_t>(offsets[k]) * stride;
    squares.push_back(
        miss_of(corridor, site, std::span(neighbours).first(offsets.size())).variance());
  }
  const std::size_t dimension = corridor.dimension() - (corridor.sliding() ? 1 : 0);
  std::vector<double> parts;
  const std::size_t size = std::max<std::size_t>(squares.size() / 8, 2 * least_sites);
  for (std::size_t first = 0; first + size <= squares.size(); first += size) {
    parts.push_back(robust_variance({&squares[first], &squares[first] + size}, dimension));
  }
  std::ranges::sort(parts);
  const double whole = robust_variance(std::move(squares), dimension);
  const double loud = parts.empty() ? 0 : parts[parts.size() * 2 / 3];
  return loud > loud_ratio * whole ? loud : whole;
}

/// The same as if the sites of a curve were evenly spaced. Uneven spacing can only raise it.
double even_variance(const Corridor& corridor, std::span<const double> difference) {
  const double gain =
      std::inner_product(difference.begin(), difference.end(), difference.begin(), 0.0);
  std::vector<double> squares;
  for (std::size_t site = 0; site + difference.size() <= corridor.lap;
       site += 1 + corridor.lap / enough) {
    Vec sum(corridor.dimension());
    for (std::size_t k = 0; k < difference.size(); ++k)
      sum = sum + difference[k] * corridor.site(site + k);
    squares.push_back(corridor.weights[site + difference.size() / 2] * dot(sum, sum) / gain);
  }
  return robust_variance(std::move(squares), corridor.dimension());
}

double typical_chord(const Corridor& corridor, std::size_t stride) {
  std::vector<double> chords;
  for (std::size_t site = stride; site < corridor.lap; site += 1 + corridor.lap / enough) {
    chords.push_back(distance(corridor.site(site), corridor.site(site - stride)));
  }
  return median(chords);
}

/// The largest power of ten that all the values are multiples of, or 0 if it is below `finest`.
double rounding_step(const Points& points, std::size_t first_column, double size, double finest) {
  double step = std::pow(10, std::floor(std::log10(size)));
  for (std::size_t row = 0; row < points.size() && step >= finest; ++row) {
    for (const double value : points[row].subspan(first_column)) {
      while (step >= finest && std::abs(std::remainder(value, step)) > 1e-4 * step) step /= 10;
    }
  }
  return step >= finest ? step : 0;
}

}  // namespace

double robust_variance(std::vector<double> squares, std::size_t dimension) {
  if (squares.empty()) return 0;
  const auto k = static_cast<double>(dimension);
  // The median of chi-squared (Wilson and Hilferty 1931) gives a start, and means of what is not
  // far out in its tail give a steadier figure.
  double variance = median(squares) / (k * std::pow(1 - 2 / (9 * k), 3));
  for (int round = 0; round < 4; ++round) {
    double sum = 0;
    double count = 0;
    for (const double value : squares) {
      if (value > variance * (k + 6 * std::sqrt(k) + 3)) continue;
      sum += value;
      count += k;
    }
    variance = 1.02 * sum / count;
  }
  return variance;
}

Noise estimate_noise(const Corridor& corridor) {
  // Rows that share a parameter show the noise directly.
  const auto repeats =
      static_cast<double>((corridor.site_of_row.size() - corridor.lap) * corridor.dimension());
  const double direct = corridor.scatter > 0 ? corridor.scatter / repeats : 0;
  if (corridor.lap < least_sites) return {std::sqrt(direct), direct > 0};

  std::size_t stride = 1;
  double variance = stencil_variance(corridor, cubic, stride);
  while (corridor.sliding() && 2 * stride * least_sites <= corridor.lap &&
         typical_chord(corridor, stride) < clear_chord * std::sqrt(variance)) {
    variance = stencil_variance(corridor, cubic, stride *= 2);
  }
  // Long strides begin to see the shape.
  if (const double even = even_variance(corridor, std::array{1.0, -4.0, 6.0, -4.0, 1.0});
      stride > 1 && even < 1.2 * variance) {
    const bool is_real = even_variance(corridor, std::array{1.0, -6.0, 15.0, -20.0, 15.0, -6.0,
                                                            1.0}) > 2 * degree_drop * even;
    if (is_real) return {std::sqrt(even), true, stride};
  }
  const double finer = stencil_variance(corridor, quintic, stride);
  const double coarser = stencil_variance(corridor, cubic, 2 * stride);
  const bool is_real =
      variance > 0 && (finer > 2 * degree_drop * variance ||
                       (finer > degree_drop * variance && coarser < stride_rise * variance));
  if (!is_real || finer < 2 * degree_drop * variance) variance = std::min(variance, finer);
  if (direct == 0) return {std::sqrt(variance), is_real, stride};
  // Outliers among the repeats would spoil their figure.
  const double share = is_real ? repeats / (repeats + static_cast<double>(corridor.lap) / 2) : 1;
  return {std::sqrt(std::lerp(variance, is_real ? std::min(direct, 2 * variance) : direct, share)),
          true, stride};
}

std::vector<double> uneven_variances(std::span<const double> squares, std::size_t dimension) {
  const std::size_t half = std::max<std::size_t>(8, squares.size() / 40);
  if (squares.size() < 6 * half) return {};
  const std::size_t step = 1 + half / 8;
  std::vector<double> levels;
  for (std::size_t middle = step / 2; middle < squares.size() + step / 2; middle += step) {
    const auto window = squares.subspan(
        std::min(middle - std::min(middle, half), squares.size() - 2 * half), 2 * half);
    levels.push_back(std::accumulate(window.begin(), window.end(), 0.0) /
                     static_cast<double>(window.size() * dimension));
  }
  // The third quartile stands for the loud parts, so that a few outliers do not.
  std::vector<double> sorted = levels;
  std::ranges::sort(sorted);
  const double loud = sorted[sorted.size() * 3 / 4];
  if (loud <= (3 + uneven_ratio / square(static_cast<double>(half))) * sorted.front()) return {};
  std::vector<double> variances(squares.size());
  for (std::size_t i = 0; i < squares.size(); ++i)
    variances[i] = std::max(levels[i / step], loud / widest_ratio);
  return variances;
}

Verdict judge_data(const Points& points, std::size_t first_column, double size,
                   std::optional<double> noise) {
  if (size == 0)
    return {{}, clean_share * std::max(std::abs(points[0].back()), 1.0), "the data is constant"};
  const double step = rounding_step(points, first_column, size, faintest_share * size);
  const double rounding_noise = step / std::sqrt(12);
  if (noise > std::max(1.3 * rounding_noise, faintest_share * size)) return {noise};
  // Many points on a coarse lattice are a staircase, which only averaging sees through.
  const bool coarse = step > coarsest_share * size;
  if (coarse && static_cast<double>(points.size()) > 4 * size / step &&
      points.size() >= 4 * least_sites) {
    return {std::max(noise.value_or(0), rounding_noise)};
  }
  if (step > clean_share * size && !coarse) {
    return {
        {},
        step,
        fmt::format("no noise beyond rounding; the tolerance is the precision of the data, {:g}",
                    step)};
  }
  return {
      {},
      clean_share * size,
      fmt::format("no noise was seen; the tolerance is {:g} of the size of the data", clean_share)};
}

}  // namespace batten
