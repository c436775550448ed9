// A penalised spline (Eilers and Marx 1996) spends its freedom evenly, and shrinks what it is
// unsure of. On a shape with no sharp detail that comes nearer the truth than free knots do.
#pragma once

#include <cstddef>
#include <optional>

#include "fit/squares/least_squares.hpp"

namespace batten {

/// Makes the distance along the draft of a whole stretch the first parameters of sites that slide.
/// Unlike their chords, it owes nothing to the noise, and stands still where they do.
void start_from_arc_lengths(const Stretch& stretch, Corridor& corridor);

struct PenalisedPlan {
  /// See `Stiffness`.
  std::size_t order = 2;
  /// More spans than the data can use. Unset: the classical smoothing spline, with a knot at each
  /// site and the penalty that cross-validation prefers.
  std::optional<std::size_t> spans{};
  /// Of the noise, and what an effective control point must gain in each coordinate, in variances.
  double variance = 0;
  double price = 2;
  /// There is no noise to average, and the variance is that of the error that the sites can bear.
  bool clean = false;
};

struct Penalised {
  SquaresFit fit;
  ChosenSmoothing smoothing;
};

/// The best penalty on the spans of the plan, and then the fewest spans that give nearly that
/// spline. `start` is a whole stretch with its corners.
Penalised fit_penalised(const Corridor& corridor, const Stretch& start, const PenalisedPlan& plan);

}  // namespace batten
