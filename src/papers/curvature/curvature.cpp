#include "papers/curvature/curvature.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "papers/curvature/outline.hpp"

namespace batten {
namespace {

/// A readjustment dies away as it spreads. Ending it after this many knots keeps the time linear.
constexpr std::size_t farthest_readjustment = 32;

/// The squared distances of points from a line through `origin`, from their running moments.
class ChordError {
 public:
  explicit ChordError(std::span<const double> origin)
      : origin_(origin), moments_(origin.size() * origin.size()) {}

  /// Takes in `point`, and returns the sum for the chord that ends there.
  double extend_to(std::span<const double> point) {
    const Vec chord = Vec(point) - origin_;
    const std::size_t dimension = chord.size();
    double trace = 0;
    double along = 0;
    for (std::size_t a = 0; a < dimension; ++a) {
      for (std::size_t b = 0; b < dimension; ++b)
        along += (moments_[a * dimension + b] += chord[a] * chord[b]) * chord[a] * chord[b];
      trace += moments_[a * dimension + a];
    }
    return dot(chord, chord) > 0 ? trace - along / dot(chord, chord) : trace;
  }

 private:
  Vec origin_;
  std::vector<double> moments_;
};

/// The site between two others with the least error for its two chords. That error has several
/// minima, so every site is tried.
std::size_t best_vertex(const Points& points, std::size_t from, std::size_t to) {
  std::vector<double> errors(to - from - 1);
  ChordError forward(points[from]);
  ChordError backward(points[to]);
  for (std::size_t k = 0; k < errors.size(); ++k) {
    errors[k] += forward.extend_to(points[from + 1 + k]);
    errors[errors.size() - 1 - k] += backward.extend_to(points[to - 1 - k]);
  }
  return from + 1 + static_cast<std::size_t>(std::ranges::min_element(errors) - errors.begin());
}

/// Moves each knot of a stack, from its top down, between its two neighbours. `beyond` is the
/// neighbour of the top one, and the bottom one is a parent. Returns whether any moved.
bool readjust(const Points& points, std::size_t beyond, std::vector<std::size_t>& stack) {
  bool moved = false;
  for (std::size_t k = stack.size() - 1; k > 0 && stack.size() - k <= farthest_readjustment; --k) {
    const auto [from, to] = std::minmax(beyond, stack[k - 1]);
    beyond = best_vertex(points, from, to);
    moved |= std::exchange(stack[k], beyond) != beyond;
  }
  return moved;
}

/// The knots from one parent to the next, both included.
std::vector<std::size_t> fill_between(const Outline& outline, std::size_t from, std::size_t to,
                                      const CurvatureOptions& options) {
  const double max_angle = options.max_angle * std::numbers::pi / 180;
  // Two stacks meet at the interval that is looked at, so that an insertion moves nothing.
  std::vector<std::size_t> behind{from, to};
  for (bool again = true; again;) {
    again = false;
    std::vector<std::size_t> ahead(behind.rbegin(), behind.rend() - 1);
    behind.resize(1);
    while (!ahead.empty()) {
      if (ahead.back() - behind.back() < 2 ||
          outline.swept[ahead.back()] - outline.swept[behind.back()] <= max_angle) {
        behind.push_back(ahead.back());
        ahead.pop_back();
        continue;
      }
      const std::size_t knot = best_vertex(outline.points, behind.back(), ahead.back());
      if (options.readjust) {
        readjust(outline.points, knot, ahead);
        again |= readjust(outline.points, knot, behind);
      }
      ahead.push_back(knot);
    }
  }
  return behind;
}

}  // namespace

std::vector<double> curvature_knots(const Corridor& corridor, const CurvatureOptions& options) {
  const Outline outline = outline_of(corridor);
  std::vector<std::size_t> parents = curvature_peaks(outline, corridor);
  if (!corridor.closed || parents.empty()) parents.insert(parents.begin(), 0);
  parents.push_back(corridor.closed ? parents.front() + corridor.lap : corridor.lap - 1);

  std::vector<double> knots;
  for (std::size_t k = 1; k < parents.size(); ++k) {
    const std::vector<std::size_t> sites =
        fill_between(outline, parents[k - 1], parents[k], options);
    for (const std::size_t site : std::span(sites).first(sites.size() - 1)) {
      if (corridor.closed || site > 0)
        knots.push_back(corridor.first_parameters()[site % corridor.lap]);
    }
  }
  std::ranges::sort(knots);
  return knots;
}

}  // namespace batten
