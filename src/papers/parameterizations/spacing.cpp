// The parameterisations of Balta et al. 2019.
#include "papers/parameterizations/spacing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include <batten/error.hpp>

#include "points/allowance.hpp"
#include "solve/skyline.hpp"
#include "spline/basis.hpp"
#include "spline/knot_vectors.hpp"

namespace batten {
namespace {

/// The published exponents run over their whole range however little the chords differ, so that
/// chords of 10 and 10.001 get steps of 4.5 and 2.2. Below this ratio the range shrinks instead.
constexpr double least_chord_ratio = 4;

std::vector<double> dynamic_steps(std::vector<double> chords, const Parameterization& how) {
  double mean_log = 0;
  for (double& chord : chords)
    mean_log += (chord = std::log(chord)) / static_cast<double>(chords.size());
  const auto [shortest, longest] = std::ranges::minmax(chords);
  const double range = std::max(longest - shortest, std::log(least_chord_ratio));
  // The paper takes chords to be longer than 1. Where none is, it would stretch the long ones.
  double unit = longest <= 0 ? shortest : 0;
  if (how.spacing == Spacing::dynamic_unit_free) unit = mean_log;
  for (double& chord : chords) {
    const double shortness = 0.5 + ((longest + shortest) / 2 - chord) / range;
    chord = std::exp((chord - unit) * std::lerp(how.min_exponent, how.max_exponent, shortness));
  }
  return chords;
}

/// The covariance of the points, factored. Its inverse is the metric of Nielson.
Skyline factored_covariance(const Points& points) {
  const std::size_t dimension = points.dimension();
  Vec mean(dimension);
  for (std::size_t i = 0; i < points.size(); ++i)
    mean = lerp(mean, Vec(points[i]), 1 / static_cast<double>(i + 1));
  Skyline covariance = Skyline::banded(dimension, dimension);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec offset = Vec(points[i]) - mean;
    for (std::size_t a = 0; a < dimension; ++a) {
      for (std::size_t b = 0; b <= a; ++b) covariance(a, b) += offset[a] * offset[b];
    }
  }
  // Points on a line, or on a plane in space, have no extent across it.
  covariance.add_ridge(1e-10);
  if (!covariance.factor())
    throw Infeasible("the points are too flat for the metric of the foley parameters");
  return covariance;
}

std::vector<double> foley_steps(const Points& points, bool closed) {
  const Skyline covariance = factored_covariance(points);
  const std::size_t count = points.size() - (closed ? 0 : 1);
  const auto chord = [&](std::size_t i) {
    return Vec(points[(i + 1) % points.size()]) - Vec(points[i]);
  };
  const auto product = [&](std::size_t i, std::size_t j) {
    Vec dual = chord(i);
    covariance.solve({&dual[0], dual.size()});
    return dot(dual, chord(j));
  };
  std::vector<double> lengths(count);
  for (std::size_t i = 0; i < count; ++i) lengths[i] = std::sqrt(product(i, i));
  std::vector<double> steps = lengths;
  for (std::size_t after = closed ? 0 : 1; after < count; ++after) {
    const std::size_t before = (after + count - 1) % count;
    const double both = lengths[before] * lengths[after];
    const double turn = std::acos(std::clamp(product(before, after) / both, 0.0, 1.0));
    for (const std::size_t i : {before, after})
      steps[i] += 1.5 * turn * both / (lengths[before] + lengths[after]);
  }
  return steps;
}

std::vector<double> basis_peaks(std::size_t count, std::size_t degree) {
  const std::vector<double> values = uniform_knots(count, degree);
  const Knots knots{values, degree};
  std::vector<double> peaks(count);
  for (std::size_t i = 0; i < count; ++i) {
    // A function that is clear of the ends is symmetric.
    peaks[i] = knots.greville(i);
    if (i == 0 || i + 1 == count || (i >= degree && i + degree < count)) continue;
    double low = values[i];
    double high = values[i + degree + 1];
    for (int k = 0; k < 60; ++k) {
      peaks[i] = (low + high) / 2;
      const std::size_t span = knots.span_at(peaks[i]);
      (i >= span && knots.basis(span, peaks[i], 1)[i - span] > 0 ? low : high) = peaks[i];
    }
  }
  return peaks;
}

}  // namespace

std::vector<double> uniform_knots(std::size_t controls, std::size_t degree) {
  return clamped_knots(parameters_from_steps(std::vector<double>(controls - degree, 1)), degree);
}

std::vector<double> parameters_from_steps(std::vector<double> steps) {
  double total = 0;
  for (double& step : steps) step = std::exchange(total, total + step);
  steps.push_back(total);
  for (double& t : steps) t /= total;
  return steps;
}

std::vector<double> spaced_parameters(const Points& points, bool closed, std::size_t degree,
                                      const Parameterization& how) {
  if (how.spacing == Spacing::foley) return parameters_from_steps(foley_steps(points, closed));
  if (how.spacing == Spacing::universal && !closed)
    return basis_peaks(points.size(), std::min(degree, points.size() - 1));
  std::vector<double> steps = chord_lengths(points, closed);
  if (!closed) steps.pop_back();
  if (how.spacing == Spacing::dynamic || how.spacing == Spacing::dynamic_unit_free) {
    steps = dynamic_steps(std::move(steps), how);
  } else if (how.spacing == Spacing::uniform || how.spacing == Spacing::universal) {
    std::ranges::fill(steps, 1);
  } else if (how.spacing != Spacing::chord) {
    for (double& step : steps) step = std::pow(step, how.exponent);
  }
  return parameters_from_steps(std::move(steps));
}

void check_parameterization(const Parameterization& how) {
  for (const double exponent : {how.exponent, how.min_exponent, how.max_exponent}) {
    if (!(exponent >= 0 && exponent <= 1))
      throw InvalidInput(fmt::format("an exponent is {}; it must be 0 to 1", exponent));
  }
  if (how.min_exponent > how.max_exponent) {
    throw InvalidInput(fmt::format("the least exponent is {}, above the largest, {}",
                                   how.min_exponent, how.max_exponent));
  }
}

}  // namespace batten
