#include "fit/noise/memory.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "points/correlation.hpp"

namespace batten {
namespace {

/// Residuals are cut off at this many deviations, so that a few misfits make no correlation.
constexpr double clipping = 2.5;
/// A correlation is chance if it is below this over the root of the number of residuals, and of no
/// account below the other.
constexpr double chance_memory = 3;
constexpr double least_memory = 0.05;
/// What a fit misses of the shape puts back up to this share of the correlation that it absorbed,
/// but no more than the next.
constexpr double absorption_error = 0.9;
constexpr double most_misfit_memory = 0.12;
/// The variance of fewer means than this is too uncertain to use.
constexpr std::size_t least_means = 24;

/// Jolts need this many times the kurtosis of normal noise, and bursts also a correlation between
/// the loudnesses of neighbouring runs of so many changes. Chance adds to each, over the root of
/// the number of values.
constexpr double burst_kurtosis = 1.3;
constexpr double chance_kurtosis = 5;
constexpr std::size_t burst_run = 4;
constexpr double chance_clustering = 3;

void clip(double deviation, Columns& residuals) {
  for (std::size_t a = 0; a < residuals.columns(); ++a) {
    for (double& value : std::span(residuals[a], residuals.rows()))
      value = std::clamp(value, -clipping * deviation, clipping * deviation);
  }
}

/// The sum over all coordinates of the product of each residual with the one `lag` later.
double lagged_product(const Columns& residuals, std::size_t count, std::size_t lag) {
  double sum = 0;
  for (std::size_t a = 0; a < residuals.columns(); ++a)
    sum += std::inner_product(residuals[a] + lag, residuals[a] + count, residuals[a], 0.0);
  return sum;
}

/// The most that the sums of runs of 2, 4, 8... residuals vary, over what independent ones would.
/// This sees a slow drift under white noise, which neighbours alone hardly show.
double redundancy_of_sums(Columns residuals) {
  const double own = lagged_product(residuals, residuals.rows(), 0);
  double most = own;
  for (std::size_t count = residuals.rows() / 2; count >= least_means; count /= 2) {
    for (std::size_t a = 0; a < residuals.columns(); ++a) {
      for (std::size_t i = 0; i < count; ++i)
        residuals[a][i] = residuals[a][2 * i] + residuals[a][2 * i + 1];
    }
    most = std::max(most, lagged_product(residuals, count, 0));
  }
  return most / own;
}

/// The correlation of each of `values` with the next.
double neighbour_correlation(std::vector<double> values) {
  const double mean =
      std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
  for (double& value : values) value -= mean;
  return std::inner_product(values.begin() + 1, values.end(), values.begin(), 0.0) /
         std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

double memory_of(const Columns& residuals) {
  return lagged_product(residuals, residuals.rows(), 1) /
         lagged_product(residuals, residuals.rows(), 0);
}

}  // namespace

double redundancy_in(Columns residuals, double count, double deviation, double kept) {
  clip(deviation, residuals);
  const double memory = 1 - kept * (1 - memory_of(residuals));
  const double chance = std::max(chance_memory / std::sqrt(count), least_memory) +
                        std::min(absorption_error * (1 - kept), most_misfit_memory);
  if (!(memory > chance)) return 1;
  return std::max(redundancy_of(memory), redundancy_of_sums(std::move(residuals)));
}

Changes changes_in(const Columns& residuals, std::size_t dimensions) {
  const double memory = memory_of(residuals);
  const std::size_t runs = (residuals.rows() - 1) / burst_run;
  if (runs < least_means) return Changes::steady;
  std::vector<double> loudness(runs);
  double squares = 0;
  double fourth_powers = 0;
  for (std::size_t i = 0; i < runs * burst_run; ++i) {
    const double change = square(distance(residuals.row(i + 1), memory * residuals.row(i)));
    loudness[i / burst_run] += change;
    squares += change;
    fourth_powers += square(change);
  }
  const auto count = static_cast<double>(runs * burst_run);
  const double normal = 1 + 2 / static_cast<double>(dimensions);
  if (!(count * fourth_powers / square(squares) >
        normal * (burst_kurtosis + chance_kurtosis / std::sqrt(count))))
    return Changes::steady;
  // The fourth root is nearly normal, and unlike the logarithm it bears a 0.
  for (double& value : loudness) value = std::sqrt(std::sqrt(value));
  const bool together =
      neighbour_correlation(std::move(loudness)) > chance_clustering / std::sqrt(runs);
  return together ? Changes::bursts : Changes::jolts;
}

}  // namespace batten
