#pragma once

#include <functional>
#include <utility>

#include "patch/folds.hpp"

namespace batten::freeform {

/// No error matters below this, which keeps a net determined where it fits the data exactly.
inline constexpr double least_scale = 1e-9;

/// Fits the control points and the places of a skin, for the knots that it has.
class Settler {
 public:
  /// `progress` is told the work done so far, and may throw.
  Settler(unsigned threads, std::function<void(double)> progress)
      : threads_(threads), progress_(std::move(progress)) {}

  /// Least squares with every sample held at its place. `scale` is the error that matters.
  void fit_in_place(Skin& skin, double scale);

  /// Least squares of the true distances. Returns whether the skin is free of folds.
  bool fit_sliding(Skin& skin, int rounds);

  /// Draws the skin within the tolerance of its rows, with no fold, and no bulge between them.
  /// Returns false, leaving it as near as it came, once `rounds` would not be enough. It takes at
  /// least `least_rounds`, even if it is within the tolerance sooner.
  bool fit_within(Skin& skin, double tolerance, int rounds, int least_rounds = 1);

  /// In multiplications, roughly. Budgets count it, and so give the same result on any machine.
  [[nodiscard]] double work() const { return work_; }

 private:
  void step(Skin& skin, double scale, double grip, std::span<const Crease> creases);

  unsigned threads_;
  std::function<void(double)> progress_;
  double work_ = 0;
};

/// The vertices at which the surface faces against the data, having ironed out an undercut; or, if
/// they are more, those at which it turns right round on the way to a neighbour and the data does
/// not, as at a small pleat or a cusp.
std::size_t count_reversed(const Skin& skin);

/// The largest distance, as a share of what is allowed.
double worst_share(const Skin& skin, double tolerance);

/// The row that is nearest to a fold in the face, or `no_index` if it has none.
std::size_t row_at_fold(const Skin& skin, double tolerance);

/// The root mean square of the rows' distances from their tangent planes, as far as they are
/// trusted.
double rms_across(const Skin& skin);

}  // namespace batten::freeform
