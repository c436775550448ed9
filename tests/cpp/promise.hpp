// The promise, checked from its wording. None of this shares code with the library: it has its own
// evaluator, works in extended precision, and samples where the library bounds.
#pragma once

#include <string>
#include <vector>

#include <batten/batten.hpp>

#include "tests/cpp/point.hpp"

namespace batten::testing {

/// An error of up to this many tolerances passes, since the check itself rounds.
inline constexpr Real most_tolerances = 1 + 1e-6L;

/// A row that the fit has not left out.
struct KeptRow {
  /// Counted from 0.
  std::size_t index;
  Real tolerance;
};

/// Where the spline may go from one kept row to the next.
struct Passage {
  /// The index of the row at its start.
  std::size_t after;
  /// The range of the parameter.
  Real start;
  Real end;
  /// The ends of a curve's segment. For a function, the least and the largest y.
  Point from;
  Point to;
  Real room;

  /// How far `point` is from the segment, as a multiple of the room.
  [[nodiscard]] Real excursion(const Point& point) const {
    return distance_to_segment(point, from, to) / room;
  }
};

/// What the manual promises of one result.
struct Terms {
  std::vector<KeptRow> rows;
  /// In order of their parameters. Empty if nothing is promised between the rows.
  std::vector<Passage> passages;
};

/// With a tolerance, each row gets its own. With another goal the rows are within the reported
/// error, and a curve is in the corridor of twice that, or of the reported `stray`.
Terms terms_of(const Points& points, const FitOptions& options, const FitResult& result);

// Each returns what is wrong, or nothing.

std::string broken_promise(const Points& points, const FitResult& result, const Terms& terms);
/// For a fit to one tolerance.
std::string broken_promise(const Points& points, const FitResult& result, double tolerance,
                           bool polyline);
std::string broken_promise(const Points& points, const SurfaceResult& result,
                           const SurfaceOptions& options);

/// Pins, tangents, bounds, rise and convexity. Errors of `scale` times a millionth pass.
std::string broken_constraint(const Points& points, const FitResult& result,
                              const FitOptions& options, double scale);

}  // namespace batten::testing
