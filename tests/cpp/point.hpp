// Arithmetic for the independent checks, in extended precision.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include <batten/spline.hpp>

namespace batten::testing {

using Real = long double;
using Point = std::vector<Real>;

/// The spacing of the library's numbers, relative to their size.
inline constexpr Real double_spacing = std::numeric_limits<double>::epsilon();

inline Point point_of(std::span<const double> row) { return {row.begin(), row.end()}; }

inline Point minus(Point p, const Point& q) {
  for (std::size_t a = 0; a < p.size(); ++a) p[a] -= q[a];
  return p;
}

/// The point at `share` of the way from `p` to `q`.
inline Point mix(Point p, const Point& q, Real share) {
  for (std::size_t a = 0; a < p.size(); ++a) p[a] += share * (q[a] - p[a]);
  return p;
}

inline Real inner(const Point& p, const Point& q) {
  return std::inner_product(p.begin(), p.end(), q.begin(), 0.0L);
}

inline Real length(const Point& p) { return std::sqrt(inner(p, p)); }

Real distance_to_segment(const Point& point, const Point& from, const Point& to);

/// The largest size of any coordinate.
Real magnitude_of(const Points& points);

/// The polar form of the piece that starts at knot `span`, at one parameter for each degree.
Point blossom(const Spline& spline, std::size_t span, std::span<const Real> parameters);

/// `t` modulo the period of a closed spline, if it is outside its range.
Real folded(const Spline& spline, Real t);

/// By de Boor's algorithm.
Point de_boor(const Spline& spline, Real t);

}  // namespace batten::testing
