#pragma once

#include <cstddef>

#include <batten/points.hpp>

namespace batten {

/// The rows (x, y), with x from the first column and y from the given one.
Points function_of_column(const Points& rows, std::size_t column);

}  // namespace batten
