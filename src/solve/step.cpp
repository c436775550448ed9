#include "solve/step.hpp"

#include <algorithm>
#include <cmath>

#include "solve/conditioned_solve.hpp"
#include "support/room.hpp"

namespace batten {
namespace {

/// Added to the diagonal, relative to it, so that what the samples leave undetermined stays put.
/// More would slow the approach to very tight tolerances; less would drown in rounding.
constexpr double ridge = 1e-12;

/// The most of its width that a span may lose in one step.
constexpr double max_shrink = 0.7;

}  // namespace

bool Step::solve(const Draft& draft, const PowerForm& form, const Objective& objective,
                 std::optional<double> knot_stiffness) {
  moments_.accumulate(form, objective);
  const bool knots_move = knot_stiffness && draft.free_knots().size() > 0;
  if (knots_move) knot_moves_.assign(draft, *knot_stiffness);
  const StepTerms terms{draft, moments_, form.instruction_set(),
                        knots_move ? &knot_moves_ : nullptr,
                        objective.penalty != nullptr ? &objective.penalty->costs(form) : nullptr};
  make_room(moves_.controls, draft.control_values.size());
  moves_.controls.assign(draft.control_values.size(), 0);
  moves_.knots.assign(knots_move ? draft.knot_values.size() : 0, 0);
  const bool solved = objective.conditions.empty() && FrontalSolver::suits(draft)
                          ? frontal_.solve(terms, ridge, moves_)
                          : solve_whole(terms, objective.conditions);
  if (!solved) return false;
  if (knots_move) knot_moves_.add_following(moves_.knots, moves_.controls);
  return std::ranges::all_of(moves_.controls, [](double x) { return std::isfinite(x); });
}

bool Step::solve_whole(const StepTerms& terms, std::span<const LinearCondition> conditions) {
  unknowns_.assign(terms.draft, terms.knots != nullptr,
                   terms.parts_axes() && conditions.empty() ? Axes::apart : Axes::together);
  equations_.assemble(terms, unknowns_);
  equations_.matrix.add_ridge(ridge);
  if (!solve_under(conditions, terms.draft, unknowns_, equations_)) return false;
  unknowns_.spread(equations_.right_side, moves_);
  return true;
}

double Step::safe_share(const Draft& draft) const {
  double share = 1;
  for (std::size_t j = 0; j + 1 < moves_.knots.size(); ++j) {
    const double loss = moves_.knots[j] - moves_.knots[j + 1];
    const double allowed = max_shrink * (draft.knot_values[j + 1] - draft.knot_values[j]);
    if (loss * share > allowed) share = allowed / loss;
  }
  return share;
}

void Step::apply(double share, Draft& draft) const {
  for (std::size_t i = 0; i < moves_.controls.size(); ++i)
    draft.control_values[i] += share * moves_.controls[i];
  std::vector<double>& knots = draft.knot_values;
  for (std::size_t j = 0; j < moves_.knots.size(); ++j) {
    if (moves_.knots[j] == 0) continue;
    // Rounding alone can close a span that is only a few doubles wide. Such a knot stays.
    const double moved = knots[j] + share * moves_.knots[j];
    const std::size_t after = j + draft.knot_copies;
    const double next = knots[after] + share * moves_.knots[after];
    if (moved > knots[j - 1] && moved < next) knots[j] = knots[after - 1] = moved;
    j = after - 1;
  }
}

}  // namespace batten
