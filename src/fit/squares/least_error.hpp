#pragma once

#include "points/corridor.hpp"

namespace batten {

/// A squared error of the sites that no spline which meets the constraints can go below.
double least_error(const Corridor& corridor);

}  // namespace batten
