#pragma once

#include <cstddef>
#include <vector>

#include "fit/descent.hpp"
#include "fit/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// A stretch that was fitted by least squares.
struct SquaresFit {
  Stretch stretch;
  /// The weighted sum of the squared errors of the sites, and the share of it in each span.
  double total = 0;
  std::vector<double> by_span{};
  /// See `count_flaws`.
  std::size_t flaws = 0;
};

/// Least-squares fits of whole stretches, on a corridor that makes no promise.
class SquaresFitter {
 public:
  explicit SquaresFitter(const Corridor& corridor)
      : corridor_(corridor), descent_(corridor, Purpose::least_squares) {}

  /// Refits `start` on the knots `breaks`. Then it takes up to `steps` steps that move the
  /// parameters and the simple knots too, and stops when one gains less than the share
  /// `least_gain`.
  SquaresFit refit(const SquaresFit& start, const std::vector<double>& breaks, int steps,
                   double least_gain);

 private:
  void measure(SquaresFit& fit);

  const Corridor& corridor_;
  Descent descent_;
  Padded distances_;
};

}  // namespace batten
