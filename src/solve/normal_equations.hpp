#pragma once

#include <vector>

#include "solve/skyline.hpp"
#include "solve/span_block.hpp"
#include "solve/unknowns.hpp"

namespace batten {

/// The linear system whose solution is a Gauss-Newton step, for any draft.
struct NormalEquations {
  Skyline matrix;
  /// Where the axes share the matrix, one for each in turn.
  std::vector<double> right_side;
  /// Room to work in.
  std::vector<Lanes> block{};

  void assemble(const StepTerms& terms, const Unknowns& unknowns);
};

}  // namespace batten
