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
constexpr std::array fourth_difference{1.0, -4.0, 6.0, -4.0, 1.0};
constexpr std::array sixth_difference{1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0};

/// More misses than this add nothing to the estimate.
constexpr std::size_t enough = 5000;
/// Noise gives the same estimate from any stencil. A smooth shape gives far less from a higher
/// degree, and far more from neighbours that are twice as far. These are ratios of variances.
constexpr double degree_drop = 0.4;
constexpr double stride_rise = 60;
/// A third of the data with this many times the variance of the whole is no set of outliers.
constexpr double loud_ratio = 4;
/// Chords mean something once they are this many deviations long.
constexpr double clear_chord = 8;

/// Under noise, four misses in five point away from the one before. On a smooth shape few do,
/// however unevenly it is sampled.
constexpr double least_alternation = 0.35;
/// Repeated rows that scatter this many times less than their sites share most of their noise.
constexpr double sharing_ratio = 3;

/// A few sites are noisy if they lie within this share of their size of one cubic, and the misses
/// of the stencil have this share of the variance that it leaves. That needs three misses.
constexpr double few_sites_scatter = 0.08;
constexpr double few_sites_roughness = 0.1;
constexpr std::size_t fewest_sites = 7;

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
  squares.reserve(std::min(corridor.lap, enough));
  for (std::size_t site = edge; site + edge < corridor.lap; site += 1 + corridor.lap / enough) {
    std::array<std::size_t, quintic.size()> neighbours{};
    for (std::size_t k = 0; k < offsets.size(); ++k)
      neighbours[k] = site + static_cast<std::size_t>(offsets[k]) * stride;
    squares.push_back(
        miss_of(corridor, site, std::span(neighbours).first(offsets.size())).variance());
  }
  const std::size_t dimension = noisy_dimensions(corridor);
  std::vector<double> parts;
  const std::size_t size = std::max<std::size_t>(squares.size() / 8, 2 * least_noisy_sites);
  for (std::size_t first = 0; first + size <= squares.size(); first += size) {
    parts.push_back(robust_variance({&squares[first], &squares[first] + size}, dimension));
  }
  std::ranges::sort(parts);
  const double whole = robust_variance(std::move(squares), dimension);
  const double loud = parts.empty() ? 0 : parts[parts.size() * 2 / 3];
  return loud > loud_ratio * whole ? loud : whole;
}

double even_variance(const Corridor& corridor, std::span<const double> difference,
                     std::size_t stride = 1) {
  const double gain =
      std::inner_product(difference.begin(), difference.end(), difference.begin(), 0.0);
  std::vector<double> squares;
  for (std::size_t site = 0; site + (difference.size() - 1) * stride < corridor.lap;
       site += 1 + corridor.lap / enough) {
    Vec sum(corridor.dimension());
    for (std::size_t k = 0; k < difference.size(); ++k)
      sum = sum + difference[k] * corridor.site(site + k * stride);
    squares.push_back(corridor.weights[site + difference.size() / 2 * stride] * dot(sum, sum) /
                      gain);
  }
  return robust_variance(std::move(squares), corridor.dimension());
}

/// The share of the misses that point away from the one before.
double alternation(const Corridor& corridor) {
  const auto offset = [&](std::size_t site) {
    return offset_of(corridor, site, std::array{site - 2, site - 1, site + 1, site + 2});
  };
  double away = 0;
  double along = 0;
  for (std::size_t site = 3; site + 2 < corridor.lap; site += 1 + corridor.lap / enough) {
    const double product = dot(offset(site - 1), offset(site));
    away += product < 0 ? 1 : 0;
    along += product > 0 ? 1 : 0;
  }
  return away / std::max(away + along, 1.0);
}

/// The variance that the cubic of least squares leaves in a function, by Gram and Schmidt.
double variance_about_cubic(const Corridor& corridor) {
  using Values = std::vector<double>;
  const std::size_t count = corridor.lap;
  const Values& x = corridor.given_parameters;
  const auto product = [&](const Values& p, const Values& q) {
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i) sum += corridor.weights[i] * p[i] * q[i];
    return sum;
  };
  const auto take_out = [&](const Values& term, Values& values) {
    const double share = product(term, values) / product(term, term);
    for (std::size_t i = 0; i < count; ++i) values[i] -= share * term[i];
  };
  Values residuals(corridor.sites[0], corridor.sites[0] + count);
  std::vector<Values> terms;
  for (Values term(count, 1); terms.size() < cubic.size();) {
    for (const Values& lower : terms) take_out(lower, term);
    take_out(term, residuals);
    terms.push_back(term);
    for (std::size_t i = 0; i < count; ++i) term[i] *= (x[i] - x[0]) / (x[count - 1] - x[0]);
  }
  return product(residuals, residuals) / static_cast<double>(count - terms.size());
}

Noise noise_of_few_sites(const Corridor& corridor) {
  if (!corridor.is_function() || corridor.lap < fewest_sites) return {};
  const double variance = variance_about_cubic(corridor);
  const auto [low, high] = std::ranges::minmax(std::span(corridor.sites[0], corridor.lap));
  const bool is_real = variance < square(few_sites_scatter * (high - low)) &&
                       alternation(corridor) > 0 &&
                       stencil_variance(corridor, cubic, 1) > few_sites_roughness * variance;
  return {is_real ? std::sqrt(variance) : 0, is_real};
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
    std::size_t count = 0;
    const double far_out = variance * (k + 6 * std::sqrt(k) + 3);
    for (const double value : squares) {
      sum += value <= far_out ? value : 0;
      count += value <= far_out ? 1 : 0;
    }
    variance = 1.02 * sum / (k * static_cast<double>(count));
  }
  return variance;
}

Noise estimate_noise(const Corridor& corridor) {
  // Rows that share a parameter show the noise directly.
  const auto repeats =
      static_cast<double>((corridor.site_of_row.size() - corridor.lap) * corridor.dimension());
  const double direct = corridor.scatter > 0 ? corridor.scatter / repeats : 0;
  if (corridor.lap < least_noisy_sites)
    return direct > 0 ? Noise{std::sqrt(direct), true} : noise_of_few_sites(corridor);

  std::size_t stride = 1;
  double variance = stencil_variance(corridor, cubic, stride);
  while (corridor.sliding() && 2 * stride * least_noisy_sites <= corridor.lap &&
         typical_chord(corridor, stride) < clear_chord * std::sqrt(variance)) {
    variance = stencil_variance(corridor, cubic, stride *= 2);
  }
  // Long strides begin to see the shape.
  if (const double even = even_variance(corridor, fourth_difference);
      stride > 1 && even < 1.2 * variance) {
    const bool is_real = even_variance(corridor, sixth_difference) > 2 * degree_drop * even;
    if (is_real) return {std::sqrt(even), true, stride};
  }
  const double finer = stencil_variance(corridor, quintic, stride);
  const double coarser = stencil_variance(corridor, cubic, 2 * stride);
  const bool is_real = variance > 0 &&
                       (corridor.sliding() || alternation(corridor) > least_alternation) &&
                       (finer > 2 * degree_drop * variance ||
                        (finer > degree_drop * variance && coarser < stride_rise * variance));
  if (!is_real || finer < 2 * degree_drop * variance) variance = std::min(variance, finer);
  if (direct == 0 || (is_real && variance > sharing_ratio * direct))
    return {std::sqrt(variance), is_real, stride};
  // Outliers among the repeats would spoil their figure.
  const double share = is_real ? repeats / (repeats + static_cast<double>(corridor.lap) / 2) : 1;
  return {std::sqrt(std::lerp(variance, is_real ? std::min(direct, 2 * variance) : direct, share)),
          true, stride};
}

double variance_at_stride(const Corridor& corridor, std::size_t stride) {
  return stencil_variance(corridor, cubic, stride);
}

double even_variance_at_stride(const Corridor& corridor, std::size_t stride) {
  return even_variance(corridor, fourth_difference, stride);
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
      points.size() >= 4 * least_noisy_sites) {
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
