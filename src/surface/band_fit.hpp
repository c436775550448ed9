#pragma once

#include <vector>

#include "surface/strip.hpp"

namespace batten {

/// The share of its radius that a point is aimed at. The errors only tend to that, so it must lie
/// inside. The surface that is kept may use all the radius.
inline constexpr double aimed_band = 0.98;

/// The shape of a push along one direction: a banded stand-in for the inverse of the Gram matrix of
/// the basis, for the lines that are free.
class PushShapes {
 public:
  /// A push moves so many control points on each side, beyond those that reach its point.
  static constexpr std::size_t reach = 2;

  PushShapes(const Knots& knots, Range free);

  /// Writes the moves of the control points from `span - reach` on, for a point with those
  /// `weights`. Returns how far they move it, and about how far they would if all were free.
  std::array<double, 2> write(std::size_t span, const double* weights, double* moves) const;

 private:
  std::size_t order_;
  /// Entry [i][k] joins control points i and i + k - reach.
  std::vector<std::array<double, 2 * reach + 1>> band_;
  std::vector<double> masses_;
};

struct BandFit {
  /// The largest error of a point of the strip, over its radius.
  double worst = HUGE_VAL;
  /// If it is above 1: for each point of the strip, the square of how hard it pushes.
  std::vector<double> strains{};

  [[nodiscard]] bool within() const { return worst <= 1; }
};

struct BandBudget {
  /// It gives up when the sweeps so far, times the share by which the worst point is beyond its
  /// radius, come to this; but not before `least_sweeps`.
  double patience;
  int least_sweeps;
};

/// Moves the lines of `strip`, as little as it can, until every point is within its radius.
/// `across` is for all the lines along y.
BandFit fit_in_band(const Field& field, const Strip& strip, const Survey& survey,
                    const PushShapes& across, const BandBudget& budget, Net& net);

}  // namespace batten
