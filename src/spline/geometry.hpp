#pragma once

#include <cstddef>

#include <batten/spline.hpp>

#include "support/vec.hpp"

namespace batten {

/// The point or derivative at `t` of the polynomial of `span`, as geometry: for a function it is
/// that of the graph (x, f(x)).
Vec geometry_at(const Spline& spline, std::size_t span, double t, std::size_t derivative);

inline double graph_curvature(double slope, double second_derivative) {
  return second_derivative / std::pow(1 + square(slope), 1.5);
}

/// A function's graph as a plane curve with the same parameter. A curve is returned as it is.
Spline as_curve(const Spline& spline);

/// `t` moved by whole periods into the range of a closed spline.
double wrap(const Spline& spline, double t);

/// Whether the spline ends near enough to its start to be a closed one.
bool ends_meet(const Spline& spline);

/// Whether the spline is closed and stored with wrapped control points rather than clamped.
bool is_periodic(const Spline& spline);

}  // namespace batten
