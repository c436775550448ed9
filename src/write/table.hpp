#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <batten/points.hpp>

namespace batten {

/// x, y and z, and then x4, x5 and so on. The one axis of a function is y.
std::vector<std::string> axis_names(std::size_t dimension);

/// CSV with one header line. With several curves, a first column `curve` numbers them from 1.
/// Throws Infeasible if a curve does not have a column for each name.
std::string table_text(std::span<const std::string> names, std::span<const Points> curves);

}  // namespace batten
