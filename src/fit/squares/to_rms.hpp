#pragma once

#include <optional>

#include "fit/request.hpp"

namespace batten {

/// As `squares_corridor`, but the rows that repeat the start of a loop add their weight to it,
/// since the RMS error counts them.
Corridor rms_corridor(const Request& request, std::optional<double> scale = {});

/// The squared error that an RMS error of `rms` leaves to the sites of such a corridor.
/// Throws Infeasible if the rows or the constraints are proved to need more.
double error_limit(const Corridor& corridor, double rms);

/// A small spline whose RMS error is at most `rms`.
FitResult fit_to_rms(const Request& request, double rms);

}  // namespace batten
