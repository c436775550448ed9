#include "points/weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace batten {
namespace {

/// No weight tightens a tolerance below this share. A pin is the way to ask for more.
constexpr double tightest_share = 1e-3;

}  // namespace

std::vector<double> relative_weights(std::span<const double> weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<double> scaled(weights.begin(), weights.end());
  for (double& weight : scaled) weight *= static_cast<double>(weights.size()) / total;
  return scaled;
}

std::vector<double> row_tolerances(std::optional<double> common, std::span<const double> own,
                                   std::span<const double> weights) {
  std::vector<double> tolerances(std::max(own.size(), weights.size()), common.value_or(HUGE_VAL));
  const double lightest = weights.empty() ? 1 : std::ranges::min(weights);
  for (std::size_t i = 0; i < tolerances.size(); ++i) {
    if (!own.empty()) tolerances[i] = std::min(tolerances[i], own[i]);
    if (!weights.empty())
      tolerances[i] *= std::max(std::sqrt(lightest / weights[i]), tightest_share);
  }
  return tolerances;
}

std::optional<double> largest_tolerance(std::optional<double> common, std::span<const double> own) {
  return own.empty() ? common : std::min(std::ranges::max(own), common.value_or(HUGE_VAL));
}

std::vector<std::size_t> counted_rows(std::size_t count, std::span<const double> weights,
                                      std::span<const std::size_t> outliers) {
  std::vector<std::size_t> rows;
  rows.reserve(count);
  for (std::size_t row = 0; row < count; ++row) {
    if (!outliers.empty() && outliers.front() == row) {
      outliers = outliers.subspan(1);
    } else if (weights.empty() || weights[row] > 0) {
      rows.push_back(row);
    }
  }
  return rows;
}

std::vector<double> picked(std::span<const double> values, std::span<const std::size_t> rows) {
  std::vector<double> kept(values.empty() ? 0 : rows.size());
  for (std::size_t k = 0; k < kept.size(); ++k) kept[k] = values[rows[k]];
  return kept;
}

}  // namespace batten
