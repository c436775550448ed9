#include "patch/mend_places.hpp"

#include <utility>

namespace batten::freeform {
namespace {

constexpr int mending_steps = 3;
/// The surface is near a vertex within this share of the mean length of its edges.
constexpr double near_edge_share = 0.3;
/// In a mesh it must also face the same way, to about 25 degrees. Where it does not yet, sliding
/// would squeeze out of the chart a feature that a finer net could follow.
constexpr double alike_cosine = 0.9;
/// A triangle keeps this share of its area in (u, v). Otherwise its corners go half as far, and
/// after so many halvings not at all.
constexpr double least_area_kept = 0.25;
constexpr int most_halvings = 3;

struct Move {
  Uv from;
  Uv step{};
  int halvings = 0;

  [[nodiscard]] Uv to() const {
    const double share = halvings > most_halvings ? 0 : std::ldexp(1.0, -halvings);
    return {from[0] + share * step[0], from[1] + share * step[1]};
  }
};

/// The short way, if that is over the seam of a tube.
Uv step_between(const Chart& chart, const Uv& from, const Uv& to) {
  const double round = to[0] - from[0];
  return {chart.closed ? round - std::round(round) : round, to[1] - from[1]};
}

double area_of(const Chart& chart, const Uv& a, const Uv& b, const Uv& c) {
  return turn({}, step_between(chart, a, b), step_between(chart, a, c));
}

std::vector<Move> moves_to_nearest(const Skin& skin) {
  const Chart& chart = *skin.chart;
  std::vector<double> lengths(chart.vertices.size());
  std::vector<double> edges(lengths.size());
  for (const auto& [a, b] : chart.edges) {
    for (const std::size_t end : {a, b}) {
      lengths[end] += norm(skin.samples[a].point - skin.samples[b].point);
      ++edges[end];
    }
  }
  std::vector<Move> moves;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    Sample sample = skin.samples[i];
    Move& move = moves.emplace_back(Move{sample.place});
    project(skin.net, skin.margin(), mending_steps, sample);
    const Xyz& normal = chart.vertices[i].normal;
    const bool alike = normal == Xyz{} || dot(unit(sample.jet.area()), normal) >= alike_cosine;
    if (alike && norm(sample.miss()) * edges[i] < near_edge_share * lengths[i])
      move.step = step_between(chart, move.from, sample.place);
  }
  return moves;
}

/// The middle of each hole stays at the mean of its rim, which keeps the rim from crossing the
/// hole.
void add_middles(const Chart& chart, std::vector<Move>& moves) {
  std::vector<double> counts(moves.size());
  for (const auto& [corner, next, middle] : chart.triangles) {
    if (middle < chart.vertices.size()) continue;
    moves.resize(std::max(moves.size(), middle + 1), {moves[corner].from});
    counts.resize(moves.size());
    Uv& mean = moves[middle].from;
    const Uv step = step_between(chart, mean, moves[corner].from);
    const double count = ++counts[middle];
    mean = {mean[0] + step[0] / count, mean[1] + step[1] / count};
  }
}

void shorten_to_keep_triangles(const Chart& chart, std::vector<Move>& moves) {
  for (bool shortened = true; std::exchange(shortened, false);) {
    for (const auto& [a, b, c] : chart.triangles) {
      const double before = area_of(chart, moves[a].from, moves[b].from, moves[c].from);
      const double after = area_of(chart, moves[a].to(), moves[b].to(), moves[c].to());
      if (!(after * before < least_area_kept * square(before))) continue;
      for (const std::size_t corner : {a, b, c}) ++moves[corner].halvings;
      shortened = true;
    }
  }
}

}  // namespace

void mend_places(Skin& skin) {
  if (skin.chart->triangles.empty()) return;
  std::vector<Move> moves = moves_to_nearest(skin);
  add_middles(*skin.chart, moves);
  shorten_to_keep_triangles(*skin.chart, moves);
  for (std::size_t i = 0; i < skin.chart->vertices.size(); ++i) {
    Sample& sample = skin.samples[i];
    sample.place = kept_in(skin.net, skin.margin(), moves[i].to());
    sample.jet = skin.net.at(sample.place);
  }
}

}  // namespace batten::freeform
