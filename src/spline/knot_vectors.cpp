#include "spline/knot_vectors.hpp"

#include <algorithm>

namespace batten {

std::vector<double> clamped_knots(std::span<const double> breaks, std::size_t degree) {
  std::vector<double> knots(degree, breaks.front());
  knots.insert(knots.end(), breaks.begin(), breaks.end());
  knots.insert(knots.end(), degree, breaks.back());
  return knots;
}

std::vector<double> periodic_knots(std::span<const double> breaks, std::size_t degree) {
  std::vector<double> knots = clamped_knots(breaks, degree);
  const std::size_t spans = breaks.size() - 1;
  // Distances are taken from the seam, so that a knot repeated there stays exactly repeated.
  for (std::size_t k = 1; k <= degree; ++k) {
    knots[degree - k] = breaks.front() - (breaks.back() - knots[degree + spans - k]);
    knots[degree + spans + k] = breaks.back() + (knots[degree + k] - breaks.front());
  }
  return knots;
}

}  // namespace batten
