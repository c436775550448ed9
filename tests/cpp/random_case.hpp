#pragma once

#include <cstdint>

#include <batten/batten.hpp>

#include "support/random.hpp"

namespace batten::testing {

/// Seeded draws for building inputs.
class Dice : public Random {
 public:
  using Random::Random;

  bool chance(double probability) { return uniform() < probability; }
  double between(double low, double high) { return low + (high - low) * uniform(); }
  /// Evenly spread over the powers of ten.
  double spread(double low, double high);
  double normal();
};

/// Points of about unit size, with corners, gaps, repeats, pauses, noise and reversals.
Points random_path(Dice& dice, std::size_t count, std::size_t dimension);

/// A smooth path of about unit size that keeps winding, with 10 to 200 points to a bend.
Points random_winding(Dice& dice, std::size_t count, std::size_t dimension);

/// Rows (x, y) of about unit size, with kinks, jumps, gaps and noise. No x repeats.
Points random_signal(Dice& dice, std::size_t count);

/// Rows (x, y, z) on the unit square: a grid, a grid with a hole, or scattered.
Points random_terrain(Dice& dice);

/// Values that are evenly spread over the powers of ten.
std::vector<double> random_column(Dice& dice, std::size_t count, double low, double high);

/// A direction that goes forward along the first axis, as that of a function must.
std::vector<double> random_tangent(Dice& dice, std::size_t dimension);

/// A clamped spline on [0, 1] whose inner knots repeat up to `most_repeats` times.
Spline random_spline(Dice& dice, int degree, std::size_t dimension, std::size_t breaks,
                     std::size_t most_repeats);

/// Each coordinate times `scale`, plus `offset`.
Points transformed(const Points& points, double scale, double offset = 0);

}  // namespace batten::testing
