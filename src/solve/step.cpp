#include "solve/step.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solve/conditioned_solve.hpp"

namespace batten {
namespace {

/// Added to the diagonal, relative to it, so that what the samples leave undetermined stays put.
/// More would slow the approach to very tight tolerances; less would drown in rounding.
constexpr double ridge = 1e-12;

/// The most of its width that a span may lose in one step.
constexpr double max_shrink = 0.7;

/// A span this much narrower than its neighbours together resists shrinking twice as hard, and
/// one that is narrower still hardly shrinks. That keeps distinct knots apart.
constexpr double narrow_span = 0.02;

}  // namespace

bool Step::solve(const Draft& draft, const PowerForm& form, const Objective& objective,
                 std::optional<double> knot_stiffness) {
  moments_.accumulate(form, objective);
  unknowns_.assign(draft, knot_stiffness.has_value());
  equations_.assemble(draft, unknowns_, moments_, form.instruction_set(),
                      objective.penalty != nullptr ? &objective.penalty->costs(form) : nullptr);
  if (knot_stiffness) stiffen_knots(draft, *knot_stiffness);
  equations_.matrix.add_ridge(ridge);
  return solve_under(objective.conditions, draft, unknowns_, equations_);
}

void Step::stiffen_knots(const Draft& draft, double stiffness) {
  const std::size_t copies = draft.knot_copies;
  const std::vector<double>& knots = draft.knot_values;
  for (std::size_t j = draft.degree; j < draft.knots().controls(); ++j) {
    const std::size_t left = unknowns_.of_knot(j);
    const std::size_t right = unknowns_.of_knot(j + 1);
    if (left == right) continue;
    const double width = knots[j + 1] - knots[j];
    const double narrowness = narrow_span * (knots[j + 1 + copies] - knots[j - copies]) / width;
    const double spring = stiffness * (1 + square(square(narrowness))) / square(width);
    if (left != Unknowns::held) equations_.matrix(left, left) += spring;
    if (right != Unknowns::held) equations_.matrix(right, right) += spring;
    if (left != Unknowns::held && right != Unknowns::held) equations_.matrix(right, left) -= spring;
  }
}

double Step::knot_movement(std::size_t knot) const {
  const std::size_t unknown = unknowns_.of_knot(knot);
  return unknown == Unknowns::held ? 0 : equations_.right_side[unknown];
}

double Step::safe_share(const Draft& draft) const {
  double share = 1;
  for (std::size_t j = 0; unknowns_.has_knots() && j + 1 < draft.knot_values.size(); ++j) {
    const double loss = knot_movement(j) - knot_movement(j + 1);
    const double allowed = max_shrink * (draft.knot_values[j + 1] - draft.knot_values[j]);
    if (loss * share > allowed) share = allowed / loss;
  }
  return share;
}

void Step::apply(double share, Draft& draft) const {
  unknowns_.move_controls(equations_.right_side, share, draft);
  std::vector<double>& knots = draft.knot_values;
  for (std::size_t j = 0; unknowns_.has_knots() && j < knots.size(); ++j) {
    if (unknowns_.of_knot(j) == Unknowns::held) continue;
    // Rounding alone can close a span that is only a few doubles wide. Such a knot stays.
    const double moved = knots[j] + share * knot_movement(j);
    const std::size_t after = j + draft.knot_copies;
    const double next = knots[after] + share * knot_movement(after);
    if (moved > knots[j - 1] && moved < next) std::fill_n(&knots[j], draft.knot_copies, moved);
    j = after - 1;
  }
}

}  // namespace batten
