#pragma once

#include <vector>

#include "solve/draft.hpp"
#include "solve/moments.hpp"
#include "solve/skyline.hpp"
#include "solve/span_block.hpp"
#include "solve/unknowns.hpp"

namespace batten {

/// The linear system whose solution is a Gauss-Newton step.
struct NormalEquations {
  Skyline matrix;
  std::vector<double> right_side;
  /// Room to work in.
  SpanBlock block{};

  /// Builds it from the moments by the chain rule, once for each span rather than for each sample.
  void assemble(const Draft& draft, const Unknowns& unknowns, const Moments& moments,
                InstructionSet set, const CoefficientCosts* costs = nullptr);
};

}  // namespace batten
