#pragma once

#include <span>

#include <batten/fit.hpp>

namespace batten {

/// A function through the same rows as `smooth` that never falls, or never rises; nor may the rows.
/// It is `smooth` itself if that is plainly so. Otherwise it keeps the slopes of `smooth` at the
/// rows as far as they are safe (Hyman 1983), and its second derivative may jump there.
Spline monotone_through(const Spline& smooth, std::span<const double> x, std::span<const double> y,
                        Monotone direction);

}  // namespace batten
