#pragma once

#include <optional>

#include "fit/request.hpp"

namespace batten {

/// For a function on very uneven x: the smallest spline within the tolerance that also follows the
/// guide between the rows, where the promise alone would leave it free to swing. Nothing if the
/// rows need no guide, or the request asks for what a guide might contradict.
std::optional<FitResult> fit_along_guide(const Request& request);

}  // namespace batten
