#pragma once

#include <vector>

#include "fit/request.hpp"
#include "fit/squares/least_squares.hpp"

namespace batten {

/// Fits on the knots of the curvature method or of the bisect method.
FitResult fit_by_paper(const Request& request);

/// The fit on the knots of the bisect method, if it keeps the promise with no repair and has fewer
/// than so many `controls`.
std::optional<FitResult> recover_knots(const Request& request, std::size_t controls);

/// A whole stretch on the inner `knots`, which are first parameters of one lap, in order.
Stretch stretch_on(const Corridor& corridor, const std::vector<double>& knots, int degree);

/// The least-squares fit on a method's inner `knots`. With a tolerance, unless the options say
/// otherwise, corners and further knots are added until the promise holds, and they are counted.
/// `corridor` makes a promise just if that is to be done.
FitResult finish_method(const Request& request, const Corridor& corridor, std::vector<double> knots,
                        const char* method);

}  // namespace batten
