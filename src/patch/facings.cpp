// Which way the data faces, at the scale of the tolerance.
#include <algorithm>
#include <utility>

#include "patch/chart.hpp"
#include "patch/net.hpp"

namespace batten::freeform {
namespace {

/// A surface may smooth over any detail within this many tolerances of a vertex.
constexpr double detail_reach = 1.5;
/// Where some of that detail turns this far from the mean, a surface that follows it turns back
/// too, and that is no fold. The mean is then in doubt.
constexpr double undercut_cosine = 0.1;
/// So many vertices settle a mean.
constexpr std::size_t most_averaged = 150;

/// Reverses u if the normals of a tube point into it.
void face_outwards(std::span<const Xyz> points, std::span<const Xyz> areas, Chart& chart) {
  Xyz centre;
  for (const ChartVertex& vertex : chart.vertices)
    centre += 1 / real(areas.size()) * points[vertex.row];
  double volume = 0;
  for (std::size_t i = 0; i < areas.size(); ++i)
    volume += dot(points[chart.vertices[i].row] - centre, areas[i]);
  if (volume >= 0) return;
  for (ChartVertex& vertex : chart.vertices) {
    vertex.place[0] = wrapped(1 - vertex.place[0]);
    vertex.lie.facing = -1 * vertex.lie.facing;
    vertex.normal = -1 * vertex.normal;
  }
}

/// A normal turns towards the direction in which the surface curves, so its changes along the edges
/// show both how much and which way. A turn counts as spread over the tolerance at least.
void find_turnings(std::span<const Xyz> points, std::span<const Indices> joined, double tolerance,
                   Chart& chart) {
  for (std::size_t i = 0; i < joined.size(); ++i) {
    ChartVertex& vertex = chart.vertices[i];
    for (const std::size_t j : joined[i]) {
      const ChartVertex& other = chart.vertices[j];
      const double length = std::max(norm(points[other.row] - points[vertex.row]), tolerance);
      if (length == 0) continue;
      vertex.lie.turning.add(1 / (square(length) * real(joined[i].size())),
                             unit(other.lie.facing) - unit(vertex.lie.facing));
    }
  }
}

}  // namespace

void join_vertices(std::span<const Xyz> points, std::span<const Triangle> triangles,
                   double tolerance, Chart& chart) {
  const std::size_t count = chart.vertices.size();
  const auto point = [&](std::size_t i) { return points[chart.vertices[i].row]; };
  std::vector<Indices> joined(count);
  std::vector<Xyz> areas(count);
  std::vector<double> sizes(count);
  for (const Triangle& t : triangles) {
    const Xyz area = cross(point(t[1]) - point(t[0]), point(t[2]) - point(t[0]));
    for (std::size_t k = 0; k < 3; ++k) {
      const std::size_t a = t[k];
      const std::size_t b = t[(k + 1) % 3];
      areas[a] += area;
      sizes[a] += norm(area);
      if (std::ranges::count(joined[a], b) > 0) continue;
      joined[a].push_back(b);
      joined[b].push_back(a);
      chart.edges.push_back({a, b});
    }
  }
  // The walk keeps to the edges, and so to one side of a thin wall.
  Indices visitor(count, no_index);
  for (std::size_t i = 0; i < count; ++i) {
    Indices near{i};
    Indices seen{i};
    visitor[i] = i;
    Xyz sum;
    double size = 0;
    for (std::size_t k = 0; k < std::min(near.size(), most_averaged); ++k) {
      sum += areas[near[k]];
      size += sizes[near[k]];
      for (const std::size_t j : joined[near[k]]) {
        if (std::exchange(visitor[j], i) == i) continue;
        seen.push_back(j);
        if (norm(point(j) - point(i)) <= detail_reach * tolerance) near.push_back(j);
      }
    }
    if (chart.raggedness == 0) chart.vertices[i].normal = unit(areas[i]);
    const bool undercut = std::ranges::any_of(
        seen, [&](std::size_t j) { return dot(unit(areas[j]), unit(sum)) < undercut_cosine; });
    if (size > 0) chart.vertices[i].lie.facing = (undercut ? doubted_length : 1) / size * sum;
  }
  find_turnings(points, joined, tolerance, chart);
  if (chart.closed) face_outwards(points, areas, chart);
}

}  // namespace batten::freeform
