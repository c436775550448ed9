#include "spline/knot_vectors.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace batten {

std::vector<double> clamped_knots(std::span<const double> breaks, std::size_t degree) {
  std::vector<double> knots(breaks.size() + 2 * degree, breaks.back());
  std::ranges::copy(breaks, std::fill_n(knots.begin(), degree, breaks.front()));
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

std::vector<double> equal_shares(std::span<const double> breaks, std::span<const double> masses,
                                 std::size_t count) {
  const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
  std::vector<double> placed{breaks.front()};
  double passed = 0;
  for (std::size_t span = 0; placed.size() < count;) {
    const double wanted = total * static_cast<double>(placed.size()) / static_cast<double>(count);
    while (span + 1 < masses.size() && passed + masses[span] < wanted) passed += masses[span++];
    placed.push_back(std::lerp(breaks[span], breaks[span + 1], (wanted - passed) / masses[span]));
  }
  placed.push_back(breaks.back());
  return placed;
}

bool has_empty_span(std::span<const double> breaks) {
  return std::ranges::adjacent_find(breaks, std::greater_equal()) != breaks.end();
}

}  // namespace batten
