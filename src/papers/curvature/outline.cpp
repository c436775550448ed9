#include "papers/curvature/outline.hpp"

#include <algorithm>
#include <cmath>

#include "papers/curvature/whittaker.hpp"
#include "points/bounds.hpp"

namespace batten {
namespace {

/// A maximum counts if the curvature falls from it on both sides by this share of itself, and by
/// this share of the mean curvature.
constexpr double own_prominence = 0.1;
constexpr double mean_prominence = 0.25;

/// Turns and changes of curvature within this many deviations of their noise do not count.
constexpr double noise_widths = 2.5;

Smoothed geometry_of(const Corridor& corridor) {
  Points points;
  for (std::size_t i = 0; i < corridor.lap; ++i) points.push_back(corridor.site(i).span());
  if (!corridor.is_function()) return whittaker_smooth(points, corridor.closed);
  // Uneven x is smoothed along with y, as the noise that it would otherwise put into y.
  const std::vector<double>& x = corridor.given_parameters;
  const double height = std::max(bounds_of(points).diagonal(), corridor.margin);
  const double width = x[corridor.lap - (corridor.closed ? 0 : 1)] - x[0];
  const auto trend = [&](std::size_t i) {
    return corridor.closed ? static_cast<double>(i) / static_cast<double>(corridor.lap) : 0;
  };
  Points graph(2);
  for (std::size_t i = 0; i < corridor.lap; ++i)
    graph.push_back({(x[i] - x[0]) / width - trend(i), points[i][0] / height});
  Smoothed smoothed = whittaker_smooth(graph, corridor.closed);
  for (std::size_t i = 0; i < corridor.lap; ++i) smoothed.points[i][0] += trend(i);
  return smoothed;
}

}  // namespace

Outline outline_of(const Corridor& corridor) {
  Smoothed smoothed = geometry_of(corridor);
  Outline outline{std::move(smoothed.points), std::vector<double>(corridor.size()),
                  std::vector<double>(corridor.size()), smoothed.bend_noise};
  Points& points = outline.points;
  for (std::size_t i = corridor.lap; i < corridor.size(); ++i) {
    Vec point(points[i - corridor.lap]);
    if (corridor.is_function()) point[0] += 1;
    points.push_back(point.span());
  }
  // The heading is dragged after the tangent, and stays put while that wavers within its noise.
  Vec heading = unit(Vec(points[1]) - Vec(points[0]));
  double turn_before = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec in = Vec(points[i]) - Vec(points[i - 1]);
    const Vec out = i + 1 < points.size() ? Vec(points[i + 1]) - Vec(points[i]) : in;
    double turn = 0;
    if (norm(in) > 0 && norm(out) > 0) {
      const double sense = points.dimension() == 2 && cross(in, out) < 0 ? -1 : 1;
      outline.curvatures[i] = 2 * sense * angle(in, out) / (norm(in) + norm(out));
      const double apart = angle(heading, out);
      turn = std::max(apart - noise_widths / 2 * smoothed.slope_noise / norm(out), 0.0);
      if (turn > 0) heading = unit(lerp(heading, unit(out), turn / apart));
    }
    outline.swept[i] = outline.swept[i - 1] + (turn_before + turn) / 2;
    turn_before = turn;
  }
  std::vector<double>& curvatures = outline.curvatures;
  curvatures.front() = curvatures[corridor.closed ? corridor.lap : 1];
  curvatures.back() = curvatures[corridor.closed ? corridor.lap : curvatures.size() - 2];
  return outline;
}

std::vector<std::size_t> curvature_peaks(const Outline& outline, const Corridor& corridor) {
  const auto bend = [&](std::size_t i) { return std::abs(outline.curvatures[i]); };
  const std::size_t gaps = corridor.lap - (corridor.closed ? 0 : 1);
  double length = 0;
  std::size_t first = 0;
  for (std::size_t i = 0; i < gaps; ++i) {
    length += distance(Vec(outline.points[i]), Vec(outline.points[i + 1]));
    // A loop is walked from its straightest site, which cuts no peak in two.
    if (corridor.closed && bend(i) < bend(first)) first = i;
  }
  const double ripple = std::max(mean_prominence * outline.swept[gaps], 1e-6) / length;
  const auto stands_above = [&](std::size_t peak, std::size_t valley) {
    const std::size_t gap = std::max<std::size_t>(peak, 1);
    const double noise = noise_widths * outline.bend_noise /
                         square(distance(Vec(outline.points[gap - 1]), Vec(outline.points[gap])));
    return bend(peak) - bend(valley) > std::max({own_prominence * bend(peak), ripple, noise});
  };
  std::vector<std::size_t> peaks;
  std::size_t extreme = first;
  bool rising = false;
  for (std::size_t i = first + 1; i <= first + gaps; ++i) {
    if (rising ? bend(i) > bend(extreme) : bend(i) < bend(extreme)) extreme = i;
    if (!(rising ? stands_above(extreme, i) : stands_above(i, extreme))) continue;
    if (rising) peaks.push_back(extreme % corridor.lap);
    rising = !rising;
    extreme = i;
  }
  std::ranges::sort(peaks);
  return peaks;
}

}  // namespace batten
