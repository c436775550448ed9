#include "papers/virtual_knots/virtual_knots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <batten/error.hpp>

#include "points/allowance.hpp"
#include "solve/skyline.hpp"
#include "spline/knot_vectors.hpp"
#include "support/vec.hpp"

namespace batten {
namespace {

constexpr std::size_t default_knots_per_point = 4;
/// A longer run of virtual knots leaves too few digits in the solution.
constexpr std::size_t longest_run = 2000;
constexpr std::size_t most_knots = 100'000'000;
/// Below this angle, in radians, three points count as lying on a line.
constexpr double collinear_angle = 1e-6;

/// Exact interpolation solves with this beta, and then aims past the points by what it missed. Each
/// round gains about four digits.
constexpr double exact_beta = 1e5;
constexpr int exact_rounds = 6;

std::vector<double> densities_of(const Points& points, bool closed, VirtualKnots::Density density) {
  std::vector<double> chords = chord_lengths(points, closed);
  if (!closed) chords.pop_back();
  if (density == VirtualKnots::Density::distance) return chords;
  std::vector<double> densities{1};
  for (std::size_t i = 1; i < chords.size(); ++i) {
    const Vec before(points[i - 1]);
    const Vec here(points[i]);
    const Vec after(points[(i + 1) % points.size()]);
    // An arc of the circle through the three is in proportion to the angle across from it.
    const double ahead = angle(here - before, after - before);
    const double behind = angle(here - after, before - after);
    const bool collinear =
        std::min(ahead, behind) < collinear_angle || distance(before, after) == 0;
    densities.push_back(densities.back() *
                        (collinear ? chords[i] / chords[i - 1] : ahead / behind));
  }
  return densities;
}

/// The knot of each point, and of the return.
std::vector<std::size_t> actual_knots(const Points& points, bool closed,
                                      const VirtualKnots& options) {
  const std::size_t total = options.total.value_or(default_knots_per_point * points.size());
  if (total > most_knots)
    throw InvalidInput(fmt::format("total is {}; the limit is {}", total, most_knots));
  const std::vector<double> densities = densities_of(points, closed, options.density);
  const double sum = std::accumulate(densities.begin(), densities.end(), 0.0);
  if (!std::isfinite(sum))
    throw Infeasible("the ratios of the arcs grow without bound; insert by distance");
  std::vector<std::size_t> knots{0};
  for (const double density : densities) {
    const auto spans = static_cast<std::size_t>(static_cast<double>(total) * density / sum + 1e-9);
    if (spans > longest_run)
      throw InvalidInput(
          fmt::format("total is {}, which puts more than {} knots in one gap", total, longest_run));
    knots.push_back(knots.back() + std::max<std::size_t>(spans, 1));
  }
  return knots;
}

/// The weights of the coefficients before, at and after a knot.
using Stencil = std::array<double, 3>;

/// The equations (T + beta U' M U) v = beta U' M x. An open curve goes straight on past its ends.
class Equations {
 public:
  Equations(std::size_t size, bool closed, std::size_t degree)
      : matrix(Skyline::banded(size, 3, closed)),
        size_(size),
        closed_(closed),
        side_(std::array{0.0, 1.0 / 8, 1.0 / 6}[degree - 1]) {
    // The second derivative of a cubic is linear between its second differences.
    constexpr Stencil difference{1, -2, 1};
    for (std::size_t knot = 0; knot < size; ++knot) {
      if (is_end(knot)) continue;
      add(knot, difference, knot, difference, degree == 3 ? 2.0 / 3 : 1);
      if (degree < 3 || is_end(knot + 1)) continue;
      add(knot, difference, knot + 1, difference, 1.0 / 6);
      add(knot + 1, difference, knot, difference, 1.0 / 6);
    }
  }

  [[nodiscard]] Stencil value_at(std::size_t knot) const {
    return is_end(knot) ? Stencil{0, 1, 0} : Stencil{side_, 1 - 2 * side_, side_};
  }
  [[nodiscard]] std::size_t index(std::size_t knot, std::size_t k) const {
    return (knot + k + size_ - 1) % size_;
  }

  void add(std::size_t knot, const Stencil& weights, std::size_t other,
           const Stencil& other_weights, double factor) {
    for (std::size_t k = 0; k < 3; ++k) {
      for (std::size_t l = 0; l < 3; ++l) {
        if (weights[k] != 0 && other_weights[l] != 0)
          matrix.add_lower(index(knot, k), index(other, l), factor * weights[k] * other_weights[l]);
      }
    }
  }

  Skyline matrix;

 private:
  [[nodiscard]] bool is_end(std::size_t knot) const {
    return !closed_ && (knot == 0 || knot + 1 == size_);
  }

  std::size_t size_;
  bool closed_;
  double side_;
};

Points solve_coefficients(const Points& points, std::span<const std::size_t> knots, bool closed,
                          std::size_t degree, std::optional<double> given_beta) {
  const std::size_t size = knots.back() + (closed ? 0 : 1);
  const double beta = given_beta.value_or(exact_beta);
  Equations equations(size, closed, degree);
  for (std::size_t i = 0; i < points.size(); ++i)
    equations.add(knots[i], equations.value_at(knots[i]), knots[i], equations.value_at(knots[i]),
                  beta);
  if (!equations.matrix.factor())
    throw Infeasible("beta is too far from 1 for the equations to be solved");

  Points coefficients(points.dimension(), std::vector<double>(size * points.dimension()));
  for (std::size_t a = 0; a < points.dimension(); ++a) {
    std::vector<double> aims(points.size());
    std::vector<double> v(size);
    for (int round = 0; round < (given_beta ? 1 : exact_rounds); ++round) {
      std::vector<double> pull(size);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const Stencil weights = equations.value_at(knots[i]);
        aims[i] += points[i][a] - points[0][a];
        for (std::size_t k = 0; k < 3; ++k) aims[i] -= weights[k] * v[equations.index(knots[i], k)];
        for (std::size_t k = 0; k < 3; ++k)
          pull[equations.index(knots[i], k)] += beta * weights[k] * aims[i];
      }
      equations.matrix.solve(v = std::move(pull));
    }
    for (std::size_t k = 0; k < size; ++k) coefficients[k][a] = points[0][a] + v[k];
  }
  return coefficients;
}

}  // namespace

FitResult through_virtual_knots(const Points& points, bool closed, std::size_t degree,
                                const VirtualKnots& options) {
  const std::vector<std::size_t> actual = actual_knots(points, closed, options);
  const Points v = solve_coefficients(points, actual, closed, degree, options.beta);
  const auto length = static_cast<double>(actual.back());

  // The pieces of a quadratic join halfway between the knots.
  const double shift = degree == 2 ? 0.5 : 0;
  std::vector<double> breaks;
  for (std::size_t k = 0; k <= actual.back() + (degree == 2 && !closed ? 1 : 0); ++k)
    breaks.push_back((static_cast<double>(k) - shift) / length);
  Points controls(points.dimension());
  if (closed) {
    for (std::size_t i = 0; i < v.size() + degree; ++i)
      controls.push_back(v[(i + v.size() - degree / 2) % v.size()]);
  } else {
    // Clamping puts a control point on each of the straight end legs.
    breaks.front() = 0;
    breaks.back() = 1;
    const double share = degree == 2 ? 0.25 : 1.0 / 3;
    for (std::size_t i = 0; i < v.size(); ++i) {
      if (degree > 1 && i + 1 == v.size())
        controls.push_back(lerp(Vec(v[i]), Vec(v[i - 1]), share).span());
      controls.push_back(v[i]);
      if (degree > 1 && i == 0) controls.push_back(lerp(Vec(v[0]), Vec(v[1]), share).span());
    }
  }
  FitResult result{Spline(static_cast<int>(degree),
                          (closed ? periodic_knots : clamped_knots)(breaks, degree),
                          std::move(controls), closed)};
  for (const std::size_t knot : actual)
    result.parameters.push_back(static_cast<double>(knot) / length);
  return result;
}

}  // namespace batten
