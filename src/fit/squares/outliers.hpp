#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "fit/request.hpp"

namespace batten {

/// Fits the request as noisy data without the given rows, and has a parameter for every row.
using TrialFit = std::function<FitResult(std::span<const std::size_t> left_out, double noise)>;

/// The rows that are far from what their neighbours agree on, in order. Pins and named corners are
/// never among them, and nor is a row that the tolerance reaches anyway.
std::vector<std::size_t> find_outliers(const Request& request, const TrialFit& trial_fit);

}  // namespace batten
