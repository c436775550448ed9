#include "interpolate/guide.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "interpolate/collocation.hpp"
#include "support/vec.hpp"

namespace batten {
namespace {

/// A row is predicted by the cubic through this many others, the nearest.
constexpr std::size_t predictors = 4;

/// Other axes are tried where the longest gap is this many times the shortest, and taken where they
/// cut the typical miss of a prediction by that factor.
constexpr double uneven_gaps = 8;
constexpr double least_gain = 3;

/// Misses below this share of the y around them are rounding, and all alike.
constexpr double rounding = 1e-9;

/// Guide rows are no farther apart than this in the logarithm of x, and a gap has at most so many.
/// A cubic then follows 1 / x to about a thousandth.
constexpr double longest_step = 0.25;
constexpr double most_steps = 32;

/// One axis: plain, or the logarithm of the distance from `origin`. With a `scale`, it is the
/// inverse sinh, which is plain within that distance of the origin and logarithmic beyond, on both
/// sides.
struct Axis {
  bool logarithmic = false;
  double origin = 0;
  double scale = 0;
  double sign = 1;

  [[nodiscard]] double to(double value) const {
    if (!logarithmic) return value;
    return scale > 0 ? std::asinh((value - origin) / scale) : sign * std::log(sign * value);
  }
  [[nodiscard]] double from(double value) const {
    if (!logarithmic) return value;
    return scale > 0 ? origin + scale * std::sinh(value) : sign * std::exp(sign * value);
  }
  [[nodiscard]] std::vector<double> to(std::span<const double> values) const {
    std::vector<double> mapped(values.begin(), values.end());
    for (double& value : mapped) value = to(value);
    return mapped;
  }
};

/// The plain logarithm, if all the values have one sign.
std::optional<Axis> log_axis(std::span<const double> values) {
  const auto [low, high] = std::ranges::minmax(values);
  if (low <= 0 && high >= 0) return {};
  return Axis{.logarithmic = true, .sign = low > 0 ? 1.0 : -1.0};
}

/// The logarithmic axes that might make `x` even. None if it is about even as it is.
std::vector<Axis> x_axes(std::span<const double> x) {
  std::size_t shortest = 0;
  double longest = 0;
  const auto width = [&](std::size_t gap) { return x[gap + 1] - x[gap]; };
  for (std::size_t gap = 0; gap + 1 < x.size(); ++gap) {
    if (width(gap) < width(shortest)) shortest = gap;
    longest = std::max(longest, width(gap));
  }
  if (longest < uneven_gaps * width(shortest)) return {};
  // The rows may crowd about some place other than 0.
  const double crowd = x[shortest + 2 == x.size() ? shortest + 1 : shortest];
  std::vector<Axis> axes{{true, crowd, width(shortest)}};
  if (const std::optional<Axis> axis = log_axis(x)) axes.push_back(*axis);
  return axes;
}

/// The value at one of the rows of the polynomial through the others.
double predicted(std::span<const double> u, std::span<const double> v, std::size_t row) {
  double sum = 0;
  for (std::size_t i = 0; i < u.size(); ++i) {
    if (i == row) continue;
    double term = v[i];
    for (std::size_t j = 0; j < u.size(); ++j) {
      if (j != i && j != row) term *= (u[row] - u[j]) / (u[i] - u[j]);
    }
    sum += term;
  }
  return sum;
}

/// The mean logarithm of the misses, with each inner row predicted from its neighbours. A sample of
/// the rows is enough.
double log_miss(std::span<const double> x, std::span<const double> y, const Axis& across,
                const Axis& up) {
  constexpr std::size_t enough = 200;
  constexpr std::size_t count = predictors + 1;
  double sum = 0;
  double rows = 0;
  for (std::size_t row = 1; row + 1 < x.size(); row += 1 + x.size() / enough, ++rows) {
    const std::size_t first = std::min(row - std::min(row, predictors / 2), x.size() - count);
    const std::vector<double> u = across.to(x.subspan(first, count));
    const std::vector<double> v = up.to(y.subspan(first, count));
    const double miss = up.from(predicted(u, v, row - first)) - y[row];
    sum += std::log(std::abs(miss) + rounding * (std::abs(y[row - 1]) + std::abs(y[row + 1])) +
                    1e-300);
  }
  return std::isnan(sum) ? HUGE_VAL : sum / rows;
}

}  // namespace

std::optional<Guide> guide_between(std::span<const double> x, std::span<const double> y) {
  if (x.size() <= predictors) return {};
  std::vector<Axis> y_axes{{}};
  if (const std::optional<Axis> axis = log_axis(y)) y_axes.push_back(*axis);
  std::optional<std::array<Axis, 2>> best;
  double least = log_miss(x, y, {}, {}) - std::log(least_gain);
  for (const Axis& across : x_axes(x)) {
    for (const Axis& up : y_axes) {
      if (const double miss = log_miss(x, y, across, up); miss < least) {
        least = miss;
        best = {across, up};
      }
    }
  }
  if (!best) return {};

  const auto& [across, up] = *best;
  const std::vector<double> u = across.to(x);
  const std::vector<double> v = up.to(y);
  const std::optional<Spline> cubic = collocate(Points(1, v), u, {3, false, Layout::at_rows});
  if (!cubic) return {};
  Guide guide{{x[0]}, {y[0]}, "x is very uneven, so between the rows it follows a cubic in log x"};
  if (up.logarithmic) guide.reason += " and log y";
  for (std::size_t gap = 0; gap + 1 < x.size(); ++gap) {
    const double steps = std::min(std::ceil((u[gap + 1] - u[gap]) / longest_step), most_steps);
    for (int k = 1; k < static_cast<int>(steps); ++k) {
      const double at = std::lerp(u[gap], u[gap + 1], k / steps);
      const double place = across.from(at);
      const double value = up.from((*cubic)(at)[0]);
      const auto [low, high] = std::minmax({guide.y.back(), y[gap + 1]});
      if (!(place > guide.x.back() && place < x[gap + 1] && value >= low && value <= high))
        continue;
      guide.x.push_back(place);
      guide.y.push_back(value);
    }
    guide.x.push_back(x[gap + 1]);
    guide.y.push_back(y[gap + 1]);
  }
  if (guide.x.size() == x.size()) return {};
  return guide;
}

}  // namespace batten
