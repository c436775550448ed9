#include "patch/tears.hpp"

#include <algorithm>
#include <utility>

#include "patch/neighbours.hpp"

namespace batten::freeform {
namespace {

/// A gap is a tear where some of so many points round one on its rim face against that one.
constexpr std::size_t tear_reach = 15;

/// Marks what the marked vertices cut off from the greater part of the chart.
void mark_islands(const Chart& chart, std::vector<bool>& marked) {
  std::vector<Indices> joined(marked.size());
  for (const auto& [a, b] : chart.edges) {
    joined[a].push_back(b);
    joined[b].push_back(a);
  }
  std::vector<bool> seen = marked;
  Indices largest;
  for (std::size_t seed = 0; seed < seen.size(); ++seed) {
    if (seen[seed]) continue;
    seen[seed] = true;
    Indices piece{seed};
    for (std::size_t k = 0; k < piece.size(); ++k) {
      for (const std::size_t next : joined[piece[k]]) {
        if (!seen[next]) piece.push_back(next);
        seen[next] = true;
      }
    }
    if (piece.size() > largest.size()) largest = std::move(piece);
  }
  marked.assign(marked.size(), true);
  for (const std::size_t i : largest) marked[i] = false;
}

}  // namespace

void doubt_tears(const Web& web, std::size_t woven, Chart& chart) {
  std::vector<ChartVertex>& vertices = chart.vertices;
  const Neighbours neighbours(std::span(web.points).first(vertices.size()));
  std::vector<bool> torn(vertices.size());
  for (const Triangle& fan : std::span(web.triangles).subspan(woven)) {
    const Indices near = neighbours.nearest(web.points[fan[0]], tear_reach);
    const bool opposed = std::ranges::any_of(near, [&](std::size_t i) {
      return dot(vertices[i].lie.facing, vertices[fan[0]].lie.facing) < 0;
    });
    for (const std::size_t i : near) torn[i] = torn[i] || opposed;
  }
  mark_islands(chart, torn);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (!torn[i]) continue;
    vertices[i].beside = neighbours.nearest(web.points[i], tear_reach);
    vertices[i].lie.facing = doubted_length * unit(vertices[i].lie.facing);
  }
  std::erase_if(chart.edges, [&](const auto& edge) { return torn[edge[0]] || torn[edge[1]]; });
}

}  // namespace batten::freeform
