#include "write/figure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"
#include "write/geometry.hpp"

namespace batten {
namespace {

/// The longest tooth of a comb, as a share of the size of the picture.
constexpr double comb_height = 0.04;
constexpr std::size_t least_teeth = 300;
constexpr std::size_t most_teeth = 4000;

/// For a curve, the curvature vector. A graph's axes have units of their own, so its teeth are
/// upright and show the second derivative.
Vec bending(const FitResult& result, std::size_t span, double t) {
  const auto derivative = [&](int order) {
    return result.path ? Vec((*result.path)(t, order))
                       : geometry_at(result.spline, span, t, static_cast<std::size_t>(order));
  };
  const Vec acceleration = derivative(2);
  if (result.spline.kind() == Kind::function) return acceleration;
  const Vec velocity = derivative(1);
  const Vec tangent = unit(velocity);
  const Vec curvature =
      (1 / dot(velocity, velocity)) * (acceleration - dot(acceleration, tangent) * tangent);
  return std::isfinite(norm(curvature)) ? curvature : Vec(velocity.size());
}

Points comb_of(const FitResult& result, std::size_t most_points) {
  const Spline& spline = result.spline;
  const Knots knots = knots_of(spline);
  std::vector<Vec> feet;
  std::vector<Vec> teeth;
  std::vector<double> lengths;
  const std::size_t count =
      std::min(std::clamp(8 * knots.spans(), least_teeth, most_teeth), most_points);
  for (std::size_t i = 0; i < count; ++i) {
    // Every span gets as many teeth, since short spans are where the curve bends.
    const double place = (static_cast<double>(i) + 0.5) * static_cast<double>(knots.spans()) /
                         static_cast<double>(count);
    const auto span = static_cast<std::size_t>(place);
    if (knots.width(span) == 0) continue;
    const double t = knots.left(span) + (place - std::floor(place)) * knots.width(span);
    feet.push_back(geometry_at(spline, span, t, 0));
    teeth.push_back(bending(result, span, t));
    lengths.push_back(norm(teeth.back()));
  }
  if (lengths.empty()) return {};
  const Bounds bounds = curve_bounds(spline);
  const bool graph = spline.kind() == Kind::function;
  const double size = graph ? 2 * (bounds.high[1] - bounds.low[1]) : bounds.diagonal();
  const auto typical = lengths.begin() + std::ssize(lengths) * 3 / 4;
  std::ranges::nth_element(lengths, typical);
  const double straight = graph ? size / square(spline.end() - spline.start()) : 1 / size;
  const double reference = 2 * std::max(*typical, straight);

  Points comb;
  for (std::size_t i = 0; i < feet.size() && reference > 0; ++i) {
    // The longest teeth are pressed down, so that one tight bend does not hide the rest.
    const double length = comb_height * size * std::tanh(norm(teeth[i]) / reference);
    comb.push_back(feet[i].span());
    comb.push_back((feet[i] - length * unit(teeth[i])).span());
  }
  return comb;
}

}  // namespace

Points thinned(const Points& data, std::size_t most_points) {
  if (data.size() <= most_points) return data;
  const std::size_t axes = std::min<std::size_t>(data.dimension(), 3);
  const std::size_t run = 2 * axes * data.size() / most_points + 1;
  Points kept(data.dimension());
  for (std::size_t first = 0; first < data.size(); first += run) {
    std::vector<std::size_t> rows(2 * axes, first);
    for (std::size_t row = first; row < std::min(first + run, data.size()); ++row) {
      for (std::size_t a = 0; a < axes; ++a) {
        if (data[row][a] < data[rows[2 * a]][a]) rows[2 * a] = row;
        if (data[row][a] > data[rows[2 * a + 1]][a]) rows[2 * a + 1] = row;
      }
    }
    std::ranges::sort(rows);
    rows.erase(std::ranges::unique(rows).begin(), rows.end());
    for (const std::size_t row : rows) kept.push_back(data[row]);
  }
  return kept;
}

Figure figure_of(const FitResult& result, const Points* data, std::size_t most_points) {
  Figure figure{.data = data != nullptr ? thinned(*data, most_points) : Points(),
                .comb = comb_of(result, most_points)};
  if (result.path) {
    std::vector<double> joints(result.path->segments().size() + 1);
    std::iota(joints.begin(), joints.end(), 0);
    figure.knots = result.path->evaluate(joints);
    figure.corners = result.path->evaluate(result.path->corners());
    return figure;
  }
  const Spline curve = as_curve(result.spline);
  const Knots knots = knots_of(curve);
  std::vector<double> breaks(&knots.values[knots.degree], &knots.values[knots.controls()] + 1);
  breaks.erase(std::ranges::unique(breaks).begin(), breaks.end());
  figure.polygon = curve.control_points();
  figure.knots = curve.evaluate(breaks);
  figure.corners = curve.evaluate(curve.corners());
  return figure;
}

}  // namespace batten
