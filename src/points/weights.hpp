#pragma once

#include <optional>
#include <span>
#include <vector>

namespace batten {

// The lists of weights and tolerances may be empty.

/// Positive weights, scaled to a mean of 1.
std::vector<double> relative_weights(std::span<const double> weights);

/// The tolerance of each row: its own, capped by the common one, and less for a heavier row.
std::vector<double> row_tolerances(std::optional<double> common, std::span<const double> own,
                                   std::span<const double> weights);

/// The tolerance that a report names: the common one, or the largest that a row has.
std::optional<double> largest_tolerance(std::optional<double> common, std::span<const double> own);

/// Of `count` rows, those that have a weight and are no outliers. `outliers` are in order.
std::vector<std::size_t> counted_rows(std::size_t count, std::span<const double> weights,
                                      std::span<const std::size_t> outliers);

/// The values at the given rows.
std::vector<double> picked(std::span<const double> values, std::span<const std::size_t> rows);

}  // namespace batten
