#pragma once

#include <vector>

#include "solve/draft.hpp"
#include "solve/lanes.hpp"
#include "solve/span_block.hpp"

namespace batten {

/// Solves the normal equations of an open cubic without ever storing them. Each span is added to a
/// small dense front, and the unknowns that no later span moves are eliminated from it at once
/// (Irons 1970). All its sizes are constants, which makes it several times as quick as a `Skyline`.
class FrontalSolver {
 public:
  static bool suits(const Draft& draft) {
    return draft.degree == 3 && draft.dimension <= 3 && !draft.periodic() && draft.knot_copies == 1;
  }

  /// Scales the diagonal by 1 + `ridge`, and writes the solution into `moves`, which are zero until
  /// then. Returns false if the equations are not positive definite.
  [[nodiscard]] bool solve(const StepTerms& terms, double ridge, Moves& moves);

 private:
  template <class F>
  bool solve_as(const StepTerms& terms, double ridge, Moves& moves);

  std::vector<Lanes> block_;
  std::vector<double> factors_;
};

}  // namespace batten
