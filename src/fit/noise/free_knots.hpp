// Knots that go where the data needs them, and pay for the freedom that they take.
#pragma once

#include "fit/squares/knot_editor.hpp"
#include "fit/squares/least_squares.hpp"
#include "support/meter.hpp"

namespace batten {

/// A whole stretch with the corners of the corridor. The first and last points of a noisy curve are
/// no better than the others, so its ends are loose unless the options need them.
Stretch noisy_stretch(const Corridor& corridor, const FitOptions& options);

struct FreeKnots {
  SquaresFit fit;
  /// The degrees of freedom that it has spent on the noise.
  double freedom = 0;
  /// What its residuals show, if they are independent.
  double variance = 0;
};

/// The search for the knots and multiplicities that Schwarz's information criterion prefers, for
/// `rows` independent rows whose noise has at least the given variance.
class KnotChoice {
 public:
  /// Grows the knots, and prunes those that matter least.
  KnotChoice(const Corridor& corridor, const FitOptions& options, double variance, double rows,
             Meter& meter);

  /// About as many as the criterion wants, in about the right places.
  FreeKnots rough();

  /// It adds 1 to the meter.
  FreeKnots best();

 private:
  [[nodiscard]] bool is_hasty(const SquaresFit& fit) const;
  KnotEditor editor_of(SquaresFit fit);
  [[nodiscard]] double freedom_of(const KnotEditor& editor) const;
  [[nodiscard]] double variance_of(const KnotEditor& editor) const;
  void prune(KnotEditor& editor, double price) const;
  void edit(KnotEditor& editor);

  /// Sites that slide would let a loose end drift along the curve, so it is held where it lies.
  [[nodiscard]] SquaresFit with_ends_held(SquaresFit fit) const;
  SquaresFit with_ends_loose(SquaresFit fit);
  /// `fit` after a polish, unless that leaves it less sound.
  SquaresFit settled(SquaresFit fit, const Depth& depth);

  const Corridor& corridor_;
  const FitOptions& options_;
  Meter& meter_;
  SquaresFitter fitter_;
  double least_variance_;
  double price_in_variances_;
  bool holds_ends_ = false;
  SquaresFit pruned_;
};

}  // namespace batten
