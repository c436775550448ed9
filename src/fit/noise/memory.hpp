// What the residuals of a fit have in common with their neighbours. They are in order, and each is
// times the root of its weight.
#pragma once

#include "support/columns.hpp"

namespace batten {

/// The number of sites in a row that are worth one with noise of its own: 1 unless the correlation
/// is beyond chance. `count` residuals carry noise, of the standard deviation `deviation`, and the
/// fit has `kept` that share of its variance in them.
double redundancy_in(Columns residuals, double count, double deviation, double kept);

/// How the residuals change from one to the next. Normal noise changes steadily.
enum class Changes {
  steady,
  jolts,   ///< Now and then, one is far larger than the rest.
  bursts,  ///< The large ones come together, as at the beats of a heart.
};

/// Each residual has noise in so many `dimensions`.
Changes changes_in(const Columns& residuals, std::size_t dimensions);

}  // namespace batten
