#pragma once

#include <cstddef>
#include <vector>

#include "fit/optimise/descent.hpp"
#include "fit/optimise/stretch.hpp"
#include "fit/request.hpp"

namespace batten {

/// A stretch that was fitted by least squares.
struct SquaresFit {
  Stretch stretch;
  /// The weighted sum of the squared errors of the sites, and the share of it in each span.
  double total = 0;
  std::vector<double> by_span{};
  /// The largest error of a site.
  double worst = 0;
  /// See `count_flaws`.
  std::size_t flaws = 0;
  /// The spans in which the knots leave no way to meet the constraints.
  std::vector<std::size_t> broken{};

  /// Whether this may take the place of `other` for all but its error.
  [[nodiscard]] bool as_sound_as(const SquaresFit& other) const {
    return flaws <= other.flaws && broken.size() <= other.broken.size();
  }
};

/// After the linear fit, the most steps that move the parameters and the simple knots too, and the
/// least share of the error that one must gain for another to follow.
struct Depth {
  int steps = 0;
  double least_gain = 0;
};

/// Least-squares fits under the constraints of a corridor.
class SquaresFitter {
 public:
  explicit SquaresFitter(const Corridor& corridor)
      : corridor_(corridor), descent_(corridor, Purpose::least_squares) {}

  /// Refits a whole stretch on the knots `breaks`.
  SquaresFit refit(const SquaresFit& start, const std::vector<double>& breaks,
                   const Depth& depth = {});

  /// Fits a whole stretch on the knots that it has.
  SquaresFit fit_knots(Stretch stretch);

  /// Fits the draft that `stretch` has, which may be a window. `typical_error` sets the guards.
  SquaresFit polish(Stretch stretch, double typical_error, const Depth& depth);

  /// Measures `stretch` as it is.
  SquaresFit measure(Stretch stretch);

 private:
  const Corridor& corridor_;
  Descent descent_;
  PowerForm form_;
  Padded distances_;
};

/// The user's result for a fit, after any smoothing that the options ask for.
/// Throws Infeasible if the constraints are not met.
FitResult squares_result(const Request& request, const Corridor& corridor, SquaresFit fit);

}  // namespace batten
