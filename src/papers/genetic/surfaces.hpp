#pragma once

#include <cstddef>
#include <vector>

#include "surface/request.hpp"

namespace batten {

/// The member of the genetic front that suits the goal of the request.
SurfaceResult fit_genetically(const SurfaceRequest& request);

/// The best fits that the genetic method finds for each size up to `max_controls`.
std::vector<SurfaceResult> genetic_fits(const SurfaceRequest& request, std::size_t max_controls);

}  // namespace batten
