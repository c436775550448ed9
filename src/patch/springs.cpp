#include "patch/springs.hpp"

#include <algorithm>
#include <utility>

#include <batten/error.hpp>

namespace batten::freeform {
namespace {

std::array<std::size_t, 2> ends_of(const Web& web, std::size_t side) {
  return {web.triangles[side / 3][side % 3], web.triangles[side / 3][(side + 1) % 3]};
}

/// Numbers the vertices in reverse order of their steps from a far one, which keeps the rows of the
/// matrix short (Cuthill and McKee 1969).
Indices banded_ranks(const Web& web) {
  std::vector<Indices> joined(web.points.size());
  for (std::size_t side = 0; side < 3 * web.triangles.size(); ++side) {
    const auto [a, b] = ends_of(web, side);
    joined[a].push_back(b);
    joined[b].push_back(a);
  }
  Indices ranks;
  Indices order{0};
  for (int sweep = 0; sweep < 2; ++sweep) {
    order = {order.back()};
    ranks.assign(joined.size(), no_index);
    ranks[order[0]] = joined.size() - 1;
    for (std::size_t k = 0; k < order.size(); ++k) {
      for (const std::size_t next : joined[order[k]]) {
        if (ranks[next] != no_index) continue;
        order.push_back(next);
        ranks[next] = joined.size() - order.size();
      }
    }
  }
  return ranks;
}

}  // namespace

Springs::Springs(const Web& web, std::vector<double> stiffness, std::vector<bool> held)
    : web_(web),
      stiffness_(std::move(stiffness)),
      held_(std::move(held)),
      ranks_(banded_ranks(web)) {
  Indices first(ranks_.size());
  for (const std::size_t rank : ranks_) first[rank] = rank;
  for (std::size_t side = 0; side < stiffness_.size(); ++side) {
    const auto [a, b] = ends_of(web, side);
    const auto [low, high] = std::minmax(ranks_[a], ranks_[b]);
    if (!held_[a] && !held_[b]) first[high] = std::min(first[high], low);
  }
  matrix_.reset(first);
  for (std::size_t side = 0; side < stiffness_.size(); ++side) {
    const auto [a, b] = ends_of(web, side);
    const auto [low, high] = std::minmax(ranks_[a], ranks_[b]);
    matrix_(low, low) += stiffness_[side];
    matrix_(high, high) += stiffness_[side];
    if (!held_[a] && !held_[b]) matrix_(high, low) -= stiffness_[side];
  }
  if (!matrix_.factor()) throw GaveUp("the triangles are too uneven to be laid flat");
}

void Springs::relax(std::vector<Uv>& places, std::size_t axis,
                    std::span<const double> rests) const {
  std::vector<double> pulls(places.size());
  for (std::size_t side = 0; side < stiffness_.size(); ++side) {
    const auto [a, b] = ends_of(web_, side);
    const double rest = rests.empty() ? 0 : rests[side];
    pulls[ranks_[a]] += stiffness_[side] * ((held_[b] ? places[b][axis] : 0) - rest);
    pulls[ranks_[b]] += stiffness_[side] * ((held_[a] ? places[a][axis] : 0) + rest);
  }
  matrix_.solve(pulls);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (!held_[i]) places[i][axis] = pulls[ranks_[i]];
  }
}

std::vector<double> cotangent_stiffness(const Web& web) {
  constexpr double least = 0.02;
  constexpr double most = 50;  // An angle of about a degree.
  std::vector<double> stiffness;
  for (const Triangle& t : web.triangles) {
    const double area = norm(web.area(t));
    for (std::size_t k = 0; k < 3; ++k) {
      const Xyz& apex = web.points[t[(k + 2) % 3]];
      const double cosine = dot(web.points[t[k]] - apex, web.points[t[(k + 1) % 3]] - apex);
      stiffness.push_back(area > 0 ? std::clamp(cosine / area, least, most) : 1);
    }
  }
  return stiffness;
}

}  // namespace batten::freeform
