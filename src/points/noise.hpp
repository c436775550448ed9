#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <batten/points.hpp>

#include "points/corridor.hpp"

namespace batten {

/// Fewer sites than this can tell noise from shape only where the shape is very simple.
inline constexpr std::size_t least_noisy_sites = 12;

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

/// The variance that the misses show when the neighbours are `stride` sites apart.
double variance_at_stride(const Corridor& corridor, std::size_t stride);

/// The same as if the sites of a curve were evenly spaced, which works where they are too dense to
/// have a direction. Uneven spacing can only raise it.
double even_variance_at_stride(const Corridor& corridor, std::size_t stride);

/// The number of coordinates in which a site shows noise. One that slides has none along the curve.
inline std::size_t noisy_dimensions(const Corridor& corridor) {
  return corridor.dimension() - (corridor.sliding() ? 1 : 0);
}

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
