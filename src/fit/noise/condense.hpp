// A span needs only a few means of its sites to be fitted as well as by all of them. So a search
// for knots works on such means, and its time does not grow with the density of the data.
#pragma once

#include <optional>

#include <batten/fit.hpp>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "support/meter.hpp"

namespace batten {

/// A corridor in the same frame whose sites stand for runs of the given ones, each with their total
/// weight. Runs are short where there is detail above noise of the given variance, and the ends,
/// corners and pins stay as they are. Unset if that would save little.
std::optional<Corridor> condensed(const Corridor& corridor, const FitOptions& options,
                                  double variance, Meter& meter);

/// The draft of a whole stretch of `coarse`, with the sites of the corridor that it was condensed
/// from.
Stretch spread(const Corridor& coarse, const Stretch& stretch, const Corridor& fine);

}  // namespace batten
