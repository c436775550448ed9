// The graph of a function on log axes, in the user's own x and y.
#pragma once

#include <span>

#include <batten/spline.hpp>

namespace batten {

/// Rows (x, y).
Points graph_at(const Spline& function, std::span<const double> x);

/// Rows between which straight lines follow the function to within `allowance`. With a logarithmic
/// y that is a share of y.
Points flattened_graph(const Spline& function, double allowance);

}  // namespace batten
