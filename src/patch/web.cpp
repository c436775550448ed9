#include "patch/web.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <batten/error.hpp>

#include "support/strings.hpp"

namespace batten::freeform {
namespace {

std::size_t next_side(std::size_t side) { return side - side % 3 + (side + 1) % 3; }

std::size_t start_of(std::span<const Triangle> triangles, std::size_t side) {
  return triangles[side / 3][side % 3];
}

/// Without repeated points, repeated triangles, and triangles that welding collapses.
Web welded(std::span<const Xyz> points, std::span<const Triangle> triangles) {
  Web web;
  std::map<std::array<double, 3>, std::size_t> vertices;
  std::set<Triangle> seen;
  for (Triangle triangle : triangles) {
    const auto [a, b, c] = triangle;
    if (points[a] == points[b] || points[b] == points[c] || points[c] == points[a]) continue;
    for (std::size_t& corner : triangle) {
      const Xyz& point = points[corner];
      const auto [entry, fresh] = vertices.insert({{point.x, point.y, point.z}, web.rows.size()});
      if (fresh) {
        web.rows.push_back(corner);
        web.points.push_back(point);
      }
      corner = entry->second;
    }
    Triangle sorted = triangle;
    std::ranges::sort(sorted);
    if (seen.insert(sorted).second) web.triangles.push_back(triangle);
  }
  return web;
}

/// Turns each triangle to face as the first does. Returns false if that cannot be done.
bool orient(Web& web, const Indices& opposite) {
  std::vector<Triangle>& triangles = web.triangles;
  std::vector<int> signs(triangles.size());
  Indices pieces;
  for (std::size_t seed = 0; seed < triangles.size(); ++seed) {
    if (signs[seed] != 0) continue;
    pieces.push_back(web.rows[triangles[seed][0]]);
    signs[seed] = 1;
    for (Indices waiting{seed}; !waiting.empty();) {
      const std::size_t t = waiting.back();
      waiting.pop_back();
      for (std::size_t side = 3 * t; side < 3 * t + 3; ++side) {
        const std::size_t other = opposite[side];
        if (other == no_index) continue;
        const bool alike = start_of(triangles, side) != start_of(triangles, other);
        const int sign = alike ? signs[t] : -signs[t];
        if (signs[other / 3] == -sign) return false;
        if (std::exchange(signs[other / 3], sign) == 0) waiting.push_back(other / 3);
      }
    }
  }
  if (pieces.size() > 1) {
    throw Infeasible(fmt::format(
        "the mesh is in {} separate pieces (rows {} and {} are in two of them), and a patch covers "
        "one; fit them one by one",
        pieces.size(), pieces[0] + 1, pieces[1] + 1));
  }
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    if (signs[t] < 0) std::swap(triangles[t][1], triangles[t][2]);
  }
  return true;
}

/// A vertex at which two rims touch is split, so that each has its own.
void find_rims(Web& web) {
  const Indices opposite = opposite_sides(web.triangles);
  std::vector<bool> walked(opposite.size());
  std::vector<bool> on_rim(web.points.size());
  std::vector<Indices> rims;
  std::vector<double> keys;
  for (std::size_t first = 0; first < opposite.size(); ++first) {
    if (opposite[first] != no_index || walked[first]) continue;
    Indices& rim = rims.emplace_back();
    for (std::size_t side = first; !walked[side];) {
      walked[side] = true;
      side = next_side(side);
      std::size_t vertex = start_of(web.triangles, side);
      if (on_rim[vertex]) {
        web.rows.push_back(web.rows[vertex]);
        web.points.push_back(web.points[vertex]);
        vertex = web.points.size() - 1;
      } else {
        on_rim[vertex] = true;
      }
      for (;; side = next_side(opposite[side])) {
        web.triangles[side / 3][side % 3] = vertex;
        if (opposite[side] == no_index) break;
      }
      rim.push_back(vertex);
    }
    keys.push_back(-web.length(rim));
  }
  for (const std::size_t k : order_by(keys)) web.rims.push_back(std::move(rims[k]));
}

/// By Euler's formula, V - E + F = 2 - 2 handles - rims.
std::ptrdiff_t count_handles(const Web& web) {
  std::ptrdiff_t sides = 3 * std::ssize(web.triangles);
  for (const Indices& rim : web.rims) sides += std::ssize(rim);
  const std::ptrdiff_t euler = std::ssize(web.points) - sides / 2 + std::ssize(web.triangles);
  return (2 - std::ssize(web.rims) - euler) / 2;
}

}  // namespace

double Web::length(const Indices& rim) const {
  double sum = 0;
  for (std::size_t k = 0; k < rim.size(); ++k)
    sum += norm(points[rim[k]] - points[rim[(k + 1) % rim.size()]]);
  return sum;
}

double Web::area() const {
  double sum = 0;
  for (const Triangle& triangle : triangles) sum += norm(area(triangle)) / 2;
  return sum;
}

Indices opposite_sides(std::span<const Triangle> triangles) {
  constexpr double shift = 0x1p26;  // Both vertices of an edge fit in a double.
  std::vector<double> edges(3 * triangles.size());
  for (std::size_t side = 0; side < edges.size(); ++side) {
    const std::size_t a = start_of(triangles, side);
    const std::size_t b = start_of(triangles, next_side(side));
    edges[side] = real(std::min(a, b)) * shift + real(std::max(a, b));
  }
  const Indices order = order_by(edges);
  Indices opposite(edges.size(), no_index);
  for (std::size_t k = 1; k < order.size(); ++k) {
    if (edges[order[k]] != edges[order[k - 1]]) continue;
    if (opposite[order[k - 1]] != no_index) return {};
    opposite[order[k]] = order[k - 1];
    opposite[order[k - 1]] = order[k];
  }
  return opposite;
}

std::optional<Web> web_of_mesh(std::span<const Xyz> points, std::span<const Triangle> triangles) {
  Web web = welded(points, triangles);
  const Indices opposite = opposite_sides(web.triangles);
  if (opposite.empty() || !orient(web, opposite)) return {};
  find_rims(web);
  if (const std::ptrdiff_t handles = count_handles(web); handles > 0) {
    throw Infeasible(fmt::format(
        "the mesh has {}, as a ring or a cup has, and a patch covers only a sheet or a tube; cut "
        "it into such parts",
        counted(static_cast<std::size_t>(handles), "handle")));
  }
  return web;
}

}  // namespace batten::freeform
