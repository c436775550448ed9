#pragma once

#include <optional>
#include <span>
#include <vector>

namespace batten {

// All of these take lists that may be empty, and then return an empty one.

/// Positive weights, scaled to a mean of 1.
std::vector<double> relative_weights(std::span<const double> weights);

/// The tolerance of each row: its own, capped by the common one, and less for a heavier row.
std::vector<double> row_tolerances(std::optional<double> common, std::span<const double> own,
                                   std::span<const double> weights);

/// The values at the given rows.
std::vector<double> picked(std::span<const double> values, std::span<const std::size_t> rows);

}  // namespace batten
