// The command and the Python package collect every option in a FitOptions. These take out the rest.
#pragma once

#include <optional>

#include <batten/fit.hpp>
#include <batten/fit_patch.hpp>
#include <batten/interpolate.hpp>
#include <batten/surface.hpp>

namespace batten {

/// Throws InvalidInput if an option is set that no surface takes.
SurfaceOptions surface_options(const FitOptions& options);

/// The caller adds what a FitOptions cannot hold: the size of the net, triangles and sections.
PatchOptions patch_options(const FitOptions& options);

/// Virtual knots are used if `density` is set. A comparison tries them in any case.
InterpolateOptions interpolate_options(const FitOptions& options,
                                       std::optional<VirtualKnots::Density> density,
                                       VirtualKnots virtual_knots, bool comparing);

}  // namespace batten
