#pragma once

#include <cstddef>

#include "solve/draft.hpp"

namespace batten {

/// A linear condition on a few neighbouring control points c of a draft:
///
///     sum over k of weights[k] (direction . c[first + k])  >=  bound,  or = if it is exact.
struct LinearCondition {
  std::size_t first;
  std::size_t count;
  /// None is much larger than 1.
  BasisValues weights;
  Vec direction;
  double bound;
  bool exact;

  /// The left side less the right.
  [[nodiscard]] double surplus(const Draft& draft) const;
  /// Up to rounding.
  [[nodiscard]] bool holds(const Draft& draft) const;
};

}  // namespace batten
