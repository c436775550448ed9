// The time that a request warrants, by its size and its goal.
#pragma once

#include <algorithm>
#include <cstddef>
#include <ctime>

#include <batten/batten.hpp>

namespace batten::testing {

/// No trial may take more than this many times what it warrants.
inline constexpr double most_overrun = 10;

/// The processor time of this thread, which other work on the machine does not add to.
inline double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// Time is linear in the size: 10 ms, and 25 microseconds a coordinate for a plain fit to a
/// tolerance. That is about what hard data takes in a release build, where a control point serves
/// few rows.
inline double warranted_seconds(std::size_t coordinates, double factor) {
  return factor * (10e-3 + 25e-6 * static_cast<double>(coordinates));
}

/// The equations of a span have an entry for each pair of its control points. A cubic has 16.
inline double degree_factor(int degree) { return std::max((degree + 1) * (degree + 1), 16) / 16.0; }

/// Each option that repeats the search multiplies the time.
inline double time_factor(const FitOptions& options) {
  // Least squares moves all the knots at many sizes. A robust fit runs two such searches first.
  constexpr double squares = 6;
  const bool within = options.tolerance || !options.tolerances.empty();
  const bool shaped = options.monotone != Monotone::none || options.convex || options.concave ||
                      options.lower_bound || options.upper_bound;
  const bool chain =
      options.segments == Segments::tangent_arcs || options.segments == Segments::mixed;
  const double searches = (within ? 1 : squares) * (options.effort == Effort::best ? 10 : 1) *
                              (shaped ? 2 : 1) * (options.method == Method::automatic ? 1 : 2) *
                              (chain ? 3 : 1) +
                          (options.robust ? 2 * squares : 0);
  return searches * degree_factor(options.degree);
}

/// An interpolation tries every parameterization, and then tunes the best.
inline double time_factor(const InterpolateOptions& /*options*/) { return 2; }

/// A point of a surface meets the square of the control points that one of a curve does.
inline double time_factor(const SurfaceOptions& options) { return options.robust ? 6 : 3; }

}  // namespace batten::testing
