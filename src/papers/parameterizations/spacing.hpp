#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include <batten/methods.hpp>
#include <batten/points.hpp>

namespace batten {

/// Parameters from 0 to 1 for points of which no two in a row are equal. A closed curve gets one
/// more, for the return to its first point. `Spacing::automatic` gives centripetal ones.
std::vector<double> spaced_parameters(const Points& points, bool closed, std::size_t degree,
                                      const Parameterization& how);

/// 0, the running sums of `steps`, and all of them divided by the last.
std::vector<double> parameters_from_steps(std::vector<double> steps);

/// The knots of the universal method: clamped, and uniform from 0 to 1.
std::vector<double> uniform_knots(std::size_t controls, std::size_t degree);

/// Throws InvalidInput unless the exponents make sense.
void check_parameterization(const Parameterization& how);

}  // namespace batten
