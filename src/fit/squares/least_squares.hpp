#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "fit/optimise/descent.hpp"
#include "fit/optimise/stretch.hpp"
#include "fit/request.hpp"
#include "fit/squares/smoothing.hpp"
#include "fit/squares/strays.hpp"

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
  /// The spans in which a curve leaves the corridor of twice its largest error. Only `confine`
  /// looks.
  std::vector<std::size_t> strays{};
  /// If the descent was given up short of its aim: the most that more steps might have gained.
  double unclaimed = 0;

  [[nodiscard]] double typical_error() const {
    return std::sqrt(total / static_cast<double>(stretch.sites()));
  }

  /// Whether this may take the place of `other` for all but its error and its strays.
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

/// The squared error that an edit must get below, by the amount that is at stake in it.
struct Aim {
  double total = HUGE_VAL;
  double stake = 0;
  /// No step is taken from below this.
  double enough = 0;
};

/// Least-squares fits under the constraints of a corridor. It remembers the gaps in which a curve
/// has strayed, and guards them more stiffly from then on, so one fitter should serve a whole
/// search.
class SquaresFitter {
 public:
  /// Enough for a guard to go from its weakest to its stiffest, and then to hold.
  static constexpr int all_stiffenings = 16;
  /// Guards stay stiff, so a fit that is not the last, or that can be refused, needs few.
  static constexpr int brief_stiffenings = 2;

  explicit SquaresFitter(const Corridor& corridor)
      : corridor_(corridor), descent_(corridor, Purpose::least_squares) {}

  /// Refits a whole stretch on the knots `breaks`.
  SquaresFit refit(const SquaresFit& start, const std::vector<double>& breaks,
                   const Depth& depth = {});

  /// Fits a whole stretch on the knots that it has.
  SquaresFit fit_knots(Stretch stretch);

  /// Fits the draft that `stretch` has, which may be a window. `typical_error` sets the guards.
  /// It ends early once it is plain whether `aim` is reached.
  SquaresFit polish(Stretch stretch, double typical_error, const Depth& depth, const Aim& aim = {});

  /// Measures `stretch` as it is.
  SquaresFit measure(Stretch stretch);

  /// Stiffens the guards where a curve strays and fits it again, up to `stiffenings` times, and
  /// notes the strays that remain. A window needs the largest error of the rest of its curve.
  SquaresFit confine(SquaresFit fit, const Depth& depth, int stiffenings = all_stiffenings,
                     double worst_elsewhere = 0);

  /// Only notes them.
  SquaresFit with_strays(SquaresFit fit, double worst_elsewhere = 0) {
    return confine(std::move(fit), {}, 0, worst_elsewhere);
  }

  /// The smoothing spline on the knots of a whole stretch, confined in the same way.
  SquaresFit smoothed(Stretch stretch, Stiffness penalty, int stiffenings);

  [[nodiscard]] const Corridor& corridor() const { return corridor_; }

 private:
  /// Returns what is left unclaimed.
  double descend(Draft& draft, const Depth& depth, const Aim& aim);

  template <class Refit>
  SquaresFit stiffen_until_confined(SquaresFit fit, int stiffenings, double worst_elsewhere,
                                    const Refit& refit);

  const Corridor& corridor_;
  Descent descent_;
  PowerForm form_;
  Padded distances_;
  /// Made when it is first needed, since it copies the sites.
  std::optional<StrayFinder> stray_finder_;
};

/// The indices of the `count` largest values.
std::vector<std::size_t> largest(const std::vector<double>& values, std::size_t count);

/// The user's result for a fit. Throws GaveUp if the constraints are not met.
FitResult result_as_fitted(const Request& request, const Corridor& corridor, SquaresFit fit);

/// The same after any smoothing that the options ask for.
FitResult squares_result(const Request& request, const Corridor& corridor, SquaresFit fit);

}  // namespace batten
