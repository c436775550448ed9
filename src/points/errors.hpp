#pragma once

#include <span>

#include <batten/points.hpp>
#include <batten/result.hpp>

namespace batten {

/// Sets the largest and the RMS error in the report of `result`. `weights` may be empty.
void report_errors(const Points& points, std::span<const double> weights, FitResult& result);

}  // namespace batten
