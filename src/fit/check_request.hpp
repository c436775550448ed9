#pragma once

#include <batten/fit.hpp>

namespace batten {

/// Throws InvalidInput, naming the row or the option, unless the points and options make sense.
void check_request(const Points& points, const FitOptions& options);

}  // namespace batten
