#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <batten/points.hpp>

#include "points/corridor.hpp"

namespace batten {

struct Noise {
  /// The standard deviation in each coordinate, in the frame of the corridor.
  /// Where the noise is very uneven, it is that of the loud parts.
  double deviation = 0;
  /// False if that figure is only what the sampling of a smooth shape leaves unexplained.
  bool is_real = false;
  /// Sites this far apart in a curve's order are well clear of each other's noise.
  std::size_t stride = 1;
};

/// Estimates the noise from how far each site lies from a polynomial through its neighbours. The
/// few large misses at corners, jumps and outliers are left out. The corridor makes no promise.
Noise estimate_noise(const Corridor& corridor);

/// From the squared residuals of a fit, in order: if they are far larger in some parts than in
/// others, the local variance at each. Otherwise nothing.
std::vector<double> uneven_variances(std::span<const double> squares, std::size_t dimension);

/// The variance of normal noise, from squared lengths of it in `dimension` coordinates of which up
/// to a few tenths may be far too large.
double robust_variance(std::vector<double> squares, std::size_t dimension);

/// What to do with data for which the user gave no goal.
struct Verdict {
  /// Set if the data is noisy.
  std::optional<double> noise;
  /// Otherwise a tolerance, and where it comes from, in words.
  double tolerance = 0;
  std::string reason{};
};

/// Judges the columns of `points` from `first_column` on, whose extent is `size` and whose noise,
/// if any was seen, is `noise`.
Verdict judge_data(const Points& points, std::size_t first_column, double size,
                   std::optional<double> noise);

}  // namespace batten
