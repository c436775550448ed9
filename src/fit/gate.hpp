// The gate. Every result of every method passes it on its way to the user, and is measured there
// against the user's own rows and options, in the very numbers that will be stored.
//
// The gate fills in the errors, and the slack or the stray. A result with a tolerance in its report
// must keep the whole promise. One that fails in any way is the fault of a search, so the gate
// throws GaveUp, naming the row.
#pragma once

#include <batten/fit.hpp>
#include <batten/interpolate.hpp>
#include <batten/surface.hpp>

#include "points/bounds.hpp"

namespace batten {

[[nodiscard]] FitResult pass_gate(const Points& points, const FitOptions& options,
                                  FitResult result);

[[nodiscard]] FitResult pass_gate(const Points& points, const InterpolateOptions& options,
                                  FitResult result);

[[nodiscard]] SurfaceResult pass_gate(const Points& points, const SurfaceOptions& options,
                                      SurfaceResult result);

/// How far an interpolation may be from points that lie within `bounds`.
double interpolation_precision(const Bounds& bounds);

}  // namespace batten
