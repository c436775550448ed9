#include "interpolate/collocation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "papers/parameterizations/spacing.hpp"
#include "solve/band.hpp"
#include "spline/basis.hpp"
#include "spline/bezier.hpp"
#include "spline/knot_vectors.hpp"

namespace batten {
namespace {

std::optional<Spline> spline_if_finite(std::size_t degree, std::vector<double> knots,
                                       Points controls, bool closed) {
  if (!std::ranges::all_of(controls.values(), [](double x) { return std::isfinite(x); })) return {};
  return Spline(static_cast<int>(degree), std::move(knots), std::move(controls), closed);
}

/// An end that has a tangent counts twice.
std::vector<double> averaged_knots(std::span<const double> t, std::size_t degree, Layout layout,
                                   bool start_twice, bool end_twice) {
  std::vector<double> knots(degree + 1, t.front());
  knots.reserve(t.size() + degree + 3);
  for (std::size_t first = start_twice ? 0 : 1; first + degree < t.size() + (end_twice ? 1 : 0);
       ++first) {
    double sum = 0;
    for (std::size_t k = 1; k < degree; ++k) sum += t[first + k] - t[first];
    knots.push_back(layout == Layout::at_rows
                        ? std::midpoint(t[first + (degree - 1) / 2], t[first + degree / 2])
                        : t[first] + sum / static_cast<double>(degree));
  }
  knots.insert(knots.end(), degree + 1, t.back());
  return knots;
}

/// The first derivative at an end. A curve leaves with the speed of its chord there.
Vec velocity_of(const Vec& tangent, const Points& points, std::span<const double> t,
                std::size_t gap) {
  if (points.dimension() == 1) return tangent;
  return distance(Vec(points[gap]), Vec(points[gap + 1])) / (t[gap + 1] - t[gap]) * unit(tangent);
}

std::optional<Spline> collocate_open(const Points& points, std::span<const double> t,
                                     const Collocation& how) {
  const bool natural = how.layout == Layout::natural;
  const bool start_row = natural || how.start_tangent;
  const bool end_row = natural || how.end_tangent;
  const std::size_t count = points.size() + (start_row ? 1 : 0) + (end_row ? 1 : 0);
  const std::size_t degree = std::min(how.degree, count - 1);
  const bool uniform = how.layout == Layout::uniform && count == points.size();
  std::vector<double> values = uniform ? uniform_knots(count, degree)
                                       : averaged_knots(t, degree, how.layout, start_row, end_row);
  if (natural) values = clamped_knots(t, degree);
  const Knots knots{values, degree};

  BandSolver solver(count, degree, points.dimension());
  const auto add_row = [&](std::size_t span, double at, std::size_t derivative,
                           std::span<const double> value) {
    const BasisValues weights = knots.basis(span, at, derivative);
    for (std::size_t k = 0; k <= degree; ++k) {
      if (weights[k] != 0) solver.add(span + k, weights[k]);
    }
    solver.finish_row(value);
  };
  const auto add_end_row = [&](const std::optional<Vec>& tangent, std::size_t span, double at,
                               std::size_t gap) {
    add_row(span, at, tangent ? 1 : 2,
            (tangent ? velocity_of(*tangent, points, t, gap) : Vec(points.dimension())).span());
  };
  for (std::size_t i = 0, span = 0; i < points.size(); ++i) {
    while (span + 1 < knots.spans() && t[i] >= knots.right(span)) ++span;
    if (i + 1 == points.size() && end_row) add_end_row(how.end_tangent, span, t[i], i - 1);
    add_row(span, t[i], 0, points[i]);
    if (i == 0 && start_row) add_end_row(how.start_tangent, 0, t[0], 0);
  }
  Points controls = std::move(solver).solve();
  if (degree == how.degree)
    return spline_if_finite(degree, std::move(values), std::move(controls), false);

  // Too few points make a single piece of a lower degree.
  Points raised;
  for (const Vec& point : elevate(bezier_of({0, 1, controls}), how.degree + 1))
    raised.push_back(point.span());
  return spline_if_finite(how.degree, clamped_knots(std::array{t.front(), t.back()}, how.degree),
                          std::move(raised), false);
}

/// Taking the unknowns from the two ends in turn makes cyclic equations banded.
std::optional<Spline> collocate_closed(const Points& points, std::span<const double> t,
                                       std::size_t degree) {
  const std::size_t count = points.size();
  std::vector<double> breaks(t.begin(), t.end());
  if (degree % 2 == 0) {
    for (std::size_t i = 1; i <= count; ++i) breaks[i] = std::midpoint(t[i - 1], t[i]);
    breaks[0] = t[0] - (t[count] - breaks[count]);
  }
  std::vector<double> values = periodic_knots(breaks, degree);
  const Knots knots{values, degree};
  // Control point i + degree / 2 has the most say at point i.
  const auto unknown = [&](std::size_t control) {
    const std::size_t i = (control + degree * count - degree / 2) % count;
    return 2 * i < count ? 2 * i : 2 * (count - i) - 1;
  };
  BandSolver solver(count, degree + 1, points.dimension());
  for (std::size_t row = 0; row < count; ++row) {
    const std::size_t i = row % 2 == 0 ? row / 2 : count - 1 - row / 2;
    const BasisValues weights = knots.basis(i, t[i]);
    for (std::size_t k = 0; k <= degree; ++k) solver.add(unknown(i + k), weights[k]);
    solver.finish_row(points[i]);
  }
  const Points solved = std::move(solver).solve();
  Points controls(points.dimension());
  for (std::size_t i = 0; i < count + degree; ++i) controls.push_back(solved[unknown(i)]);
  return spline_if_finite(degree, std::move(values), std::move(controls), true);
}

}  // namespace

std::optional<Spline> collocate(const Points& points, std::span<const double> parameters,
                                const Collocation& how) {
  if (std::ranges::adjacent_find(parameters, [](double a, double b) { return !(a < b); }) !=
      parameters.end())
    return {};
  return how.closed ? collocate_closed(points, parameters, how.degree)
                    : collocate_open(points, parameters, how);
}

}  // namespace batten
