// Each constraint confines the values at the sites to a convex set. The distance from the data to
// any one of those sets is a lower bound, and so is the largest.
#include "fit/squares/least_error.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace batten {
namespace {

/// Neighbouring sites that share one value: their weighted mean.
struct Pool {
  double mean;
  double weight;
};

/// Isotonic regression, by pooling adjacent violators. Clamping it then meets the bounds best.
double error_of_rise_and_bounds(const Corridor& corridor) {
  const Constraints& shape = corridor.constraints;
  std::vector<Pool> pools;
  double error = 0;
  for (std::size_t site = 0; site < corridor.lap; ++site) {
    Pool pool{corridor.sites[0][site], corridor.weights[site]};
    for (; !pools.empty() && shape.rise * (pool.mean - pools.back().mean) < 0; pools.pop_back()) {
      const Pool& before = pools.back();
      const double share = before.weight / (before.weight + pool.weight);
      error += pool.weight * share * square(pool.mean - before.mean);
      pool = {std::lerp(pool.mean, before.mean, share), pool.weight + before.weight};
    }
    pools.push_back(pool);
  }
  for (const auto [mean, weight] : pools) {
    error += weight * square(mean - std::clamp(mean, shape.lowest.value_or(-HUGE_VAL),
                                               shape.highest.value_or(HUGE_VAL)));
  }
  return error;
}

/// A convex function has the middle one of any three sites on or below the chord of the others.
/// That is a half space, and triples that share no site add up. These are `stride` apart.
double error_of_bend(const Corridor& corridor, std::size_t stride) {
  const std::vector<double>& x = corridor.given_parameters;
  const std::vector<double>& weights = corridor.weights;
  const double* y = corridor.sites[0];
  double error = 0;
  for (std::size_t left = 0; left + 2 * stride < corridor.lap; ++left) {
    if (left / stride % 3 != 0) continue;
    const std::size_t middle = left + stride;
    const std::size_t right = middle + stride;
    const double share = (x[middle] - x[left]) / (x[right] - x[left]);
    const double above =
        corridor.constraints.bend * (y[middle] - std::lerp(y[left], y[right], share));
    error += square(std::max(above, 0.0)) / (square(1 - share) / weights[left] +
                                             1 / weights[middle] + square(share) / weights[right]);
  }
  return error;
}

}  // namespace

double least_error(const Corridor& corridor) {
  if (!corridor.constraints.on_shape()) return 0;
  double error = error_of_rise_and_bounds(corridor);
  for (std::size_t stride = corridor.lap / 3; stride > 0; stride /= 2)
    error = std::max(error, error_of_bend(corridor, stride));
  return error;
}

}  // namespace batten
