#pragma once

#include <optional>

#include "solve/draft.hpp"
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
  void stiffen_knots(const Draft& draft, double stiffness);
  [[nodiscard]] double knot_movement(std::size_t knot) const;

  Moments moments_;
  Unknowns unknowns_;
  /// Once solved, its right side is the step.
  NormalEquations equations_;
};

}  // namespace batten
