#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "solve/draft.hpp"

namespace batten {

/// Marks for a `split` the spans that share control points with `span`, and are more than `ratio`
/// times as wide. They may be what holds it back.
inline void mark_wider_neighbours(const Draft& draft, std::size_t span, double ratio,
                                  std::vector<bool>& split) {
  const Knots knots = draft.knots();
  const std::size_t count = knots.spans();
  // Counted from a lap before, so that a ring can reach across its seam.
  for (std::size_t k = count + span - std::min(draft.degree, count);
       k <= count + span + draft.degree; ++k) {
    const bool real = draft.periodic() || k / count == 1;
    if (real && knots.width(k % count) > ratio * knots.width(span)) split[k % count] = true;
  }
}

}  // namespace batten
