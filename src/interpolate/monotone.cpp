#include "interpolate/monotone.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <numeric>

#include "spline/bezier.hpp"
#include "spline/knot_vectors.hpp"

namespace batten {

Spline monotone_through(const Spline& smooth, std::span<const double> x, std::span<const double> y,
                        Monotone direction) {
  const double sign = direction == Monotone::up ? 1 : -1;
  const auto rising = [&](double value) { return sign * value; };
  if (std::ranges::is_sorted(smooth.control_points().values(), {}, rising)) return smooth;
  const auto degree = static_cast<std::size_t>(smooth.degree());
  if (degree == 1) return {1, clamped_knots(x, 1), Points(1, {y.begin(), y.end()})};

  // A gap is one cubic, or two parabolas. Either is monotone if neither end is steeper than its
  // degree times the chord (Fritsch and Carlson 1980).
  const double steepest = degree == 2 ? 2 : 3;
  const auto chord = [&](std::size_t gap) {
    return sign * (y[gap + 1] - y[gap]) / (x[gap + 1] - x[gap]);
  };
  std::vector<double> slopes = smooth.evaluate(x, 1).values();
  for (std::size_t row = 0; row < x.size(); ++row) {
    const double least = std::min(chord(row > 0 ? row - 1 : 0), chord(std::min(row, x.size() - 2)));
    assert(least >= 0);
    slopes[row] = sign * std::clamp(sign * slopes[row], 0.0, steepest * least);
  }

  // With a common tangent at each row, the control point there lies between its neighbours and is
  // left out.
  std::vector<double> breaks{x.front()};
  std::vector<double> controls{y.front()};
  for (std::size_t gap = 0; gap + 1 < x.size(); ++gap) {
    const double leg = (x[gap + 1] - x[gap]) / (degree == 2 ? 4 : 3);
    const std::array values{y[gap], y[gap] + leg * slopes[gap], y[gap + 1] - leg * slopes[gap + 1],
                            y[gap + 1]};
    if (degree == 2) {
      controls.insert(controls.end(), {values[1], values[2]});
      breaks.push_back(std::midpoint(x[gap], x[gap + 1]));
    } else {
      const Bezier raised =
          elevate(bezier_of({0, 1, Points(1, {values.begin(), values.end()})}), degree + 1);
      for (std::size_t k = 1; k < degree; ++k) controls.push_back(raised[k][0]);
    }
    breaks.insert(breaks.end(), gap + 2 < x.size() ? degree - 1 : 1, x[gap + 1]);
  }
  controls.push_back(y.back());
  return {smooth.degree(), clamped_knots(breaks, degree), Points(1, std::move(controls))};
}

}  // namespace batten
