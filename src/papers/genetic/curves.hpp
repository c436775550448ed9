#pragma once

#include <cstddef>
#include <vector>

#include "fit/request.hpp"

namespace batten {

/// The member of the genetic front that suits the goal of the request.
FitResult fit_genetically(const Request& request);

/// The best fits that the genetic method finds for each size up to `max_controls`.
std::vector<FitResult> genetic_fits(const Request& request, std::size_t max_controls);

}  // namespace batten
