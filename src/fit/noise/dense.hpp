// Where many points of a curve lie within the noise of each other, the order of single ones says
// nothing about its course: its length is overrated, and chance makes corners. The means of runs of
// them are clear of each other, and tell both.
#pragma once

#include <batten/fit.hpp>

#include "points/corridor.hpp"

namespace batten {

/// If the sites of a curve are that dense, gives `corridor` the stations and the corners that the
/// means show, and returns true. `noise` is the effective deviation of a site, in its frame.
bool follow_means(const FitOptions& options, double noise, Corridor& corridor);

}  // namespace batten
