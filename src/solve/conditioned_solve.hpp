#pragma once

#include <span>

#include "solve/linear_condition.hpp"
#include "solve/normal_equations.hpp"
#include "solve/unknowns.hpp"

namespace batten {

/// Replaces the right side of `equations` with the step from `draft` that is best among those that
/// meet the conditions. If none does, the step is a compromise. Returns false if the equations
/// fail.
[[nodiscard]] bool solve_under(std::span<const LinearCondition> conditions, const Draft& draft,
                               const Unknowns& unknowns, NormalEquations& equations);

}  // namespace batten
