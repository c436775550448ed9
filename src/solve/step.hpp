#pragma once

#include <optional>

#include "solve/draft.hpp"
#include "solve/frontal.hpp"
#include "solve/knot_moves.hpp"
#include "solve/moments.hpp"
#include "solve/normal_equations.hpp"
#include "solve/objective.hpp"
#include "solve/unknowns.hpp"

namespace batten {

/// A Gauss-Newton step on the control points of a draft, and perhaps on its knots. With held
/// samples, held knots and least squares the problem is linear, and one step solves it.
/// An object keeps its memory from one step to the next.
class Step {
 public:
  /// Finds the step from `draft`, whose power form is `form`. The knots move too if
  /// `knot_stiffness` is given: it is the cost of changing the width of a span by all of itself.
  /// Returns false if the equations have no solution.
  [[nodiscard]] bool solve(const Draft& draft, const PowerForm& form, const Objective& objective,
                           std::optional<double> knot_stiffness = {});

  /// The largest share of the step, up to 1, that leaves every span a fair part of its width.
  [[nodiscard]] double safe_share(const Draft& draft) const;

  void apply(double share, Draft& draft) const;

 private:
  /// For what `FrontalSolver` does not suit.
  bool solve_whole(const StepTerms& terms, std::span<const LinearCondition> conditions);

  Moments moments_;
  KnotMoves knot_moves_;
  FrontalSolver frontal_;
  Unknowns unknowns_;
  NormalEquations equations_;
  Moves moves_;
};

}  // namespace batten
