#include "read/join.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <deque>
#include <limits>
#include <unordered_map>
#include <utility>

#include "points/bounds.hpp"

namespace batten {
namespace {

/// Ends meet if they are within this share of the drawing's size. That covers a file which rounds
/// to five or six digits, and is far below any gap that is meant to be seen.
constexpr double meeting_share = 1e-5;
/// They must also be within this share of the size of both paths, so that fine detail in a wide
/// drawing keeps its gaps.
constexpr double own_share = 0.01;
/// The share of the flatness by which an end may move. A wider gap becomes a segment.
constexpr double moving_share = 0.25;
/// No more ends than this are compared in one cell, so that a heap of them stays quick.
constexpr std::size_t most_compared = 64;

/// One of the two ends of a path.
struct StrokeEnd {
  std::size_t path;
  bool is_last;

  [[nodiscard]] StrokeEnd other() const { return {path, !is_last}; }
};

class Chainer {
 public:
  Chainer(const std::vector<Trace>& paths, const std::vector<std::size_t>& kinds)
      : paths_(paths), kinds_(kinds), taken_(paths.size()), whole_(bounds_of(paths[0].points)) {
    for (const Trace& path : paths) {
      const Bounds bounds = bounds_of(path.points);
      whole_.include(bounds.low);
      whole_.include(bounds.high);
      reaches_.push_back(own_share * bounds.diagonal());
    }
    reach_ = meeting_share * whole_.diagonal();
    for (double& reach : reaches_) reach = std::min(reach, reach_);
    // Backwards, so that a cell gives up its earliest ends first.
    for (std::size_t path = paths.size(); path-- > 0;) {
      if (is_whole(path)) continue;
      for (const StrokeEnd end : {StrokeEnd{path, true}, StrokeEnd{path, false}})
        cells_[cell_of(path, point_at(end))].push_back(end);
    }
  }

  [[nodiscard]] bool is_taken(std::size_t path) const { return taken_[path]; }

  /// The ends at which a walk along the outline through `path` enters each of its paths.
  std::deque<StrokeEnd> chain_through(std::size_t path) {
    std::deque<StrokeEnd> chain{{path, false}};
    taken_[path] = true;
    if (is_whole(path)) return chain;
    while (!is_loop(chain)) {
      const std::optional<StrokeEnd> next = take_next(chain.back().other());
      if (!next) break;
      chain.push_back(*next);
    }
    while (!is_loop(chain)) {
      const std::optional<StrokeEnd> before = take_next(chain.front());
      if (!before) break;
      chain.push_front(before->other());
    }
    return chain;
  }

  [[nodiscard]] bool is_loop(const std::deque<StrokeEnd>& chain) const {
    return meet(chain.front(), chain.back().other());
  }

 private:
  /// The point that lies `steps` in from an end.
  [[nodiscard]] Vec point_at(StrokeEnd end, std::size_t steps = 0) const {
    const Points& points = paths_[end.path].points;
    return Vec(points[end.is_last ? points.size() - 1 - steps : steps]);
  }

  /// The first step of a path from one of its ends.
  [[nodiscard]] Vec step_from(StrokeEnd end) const {
    std::size_t steps = 1;
    while (steps + 1 < std::min(paths_[end.path].points.size(), most_compared) &&
           distance(point_at(end, steps), point_at(end)) == 0) {
      ++steps;
    }
    return point_at(end, steps) - point_at(end);
  }

  [[nodiscard]] bool meet(StrokeEnd first, StrokeEnd second) const {
    return distance(point_at(first), point_at(second)) <=
           std::min(reaches_[first.path], reaches_[second.path]);
  }

  [[nodiscard]] bool is_whole(std::size_t path) const {
    return paths_[path].closed == true || !(reaches_[path] > 0) || !std::isfinite(reach_) ||
           meet({path, false}, {path, true});
  }

  /// A cell is twice the reach wide. Two may share a number, which only costs a comparison.
  [[nodiscard]] std::uint64_t cell_of(std::size_t path, const Vec& point) const {
    std::uint64_t cell = kinds_[path];
    for (std::size_t a = 0; a < 3; ++a) {
      const double index = std::clamp((point[a] - whole_.low[a]) / (2 * reach_), 0.0, 1e6);
      cell = cell * 1'000'003 + static_cast<std::uint64_t>(index);
    }
    return cell;
  }

  /// Where several paths meet, it takes a neighbour in the file, and otherwise the straightest way
  /// on. It never goes back along a copy of the path that it came by.
  std::optional<StrokeEnd> take_next(StrokeEnd from) {
    const Vec here = point_at(from);
    const Vec back = step_from(from);
    std::optional<StrokeEnd> best;
    std::pair<bool, double> best_merit{false, -1};
    const auto consider = [&](StrokeEnd end) {
      if (taken_[end.path] || kinds_[end.path] != kinds_[from.path] || !meet(from, end)) return;
      if (meet(from.other(), end.other()) && distance(back, step_from(end)) <= reaches_[end.path])
        return;
      const std::pair merit{end.path + 1 == from.path || from.path + 1 == end.path,
                            angle(back, step_from(end))};
      if (merit <= best_merit) return;
      best = end;
      best_merit = merit;
    };
    std::vector<std::uint64_t> seen;
    for (unsigned corner = 0; corner < 8; ++corner) {
      const Vec place(3, [&](std::size_t a) {
        return here[a] + (((corner >> a) & 1U) != 0 ? 1 : -1) * reaches_[from.path];
      });
      const auto cell = cells_.find(cell_of(from.path, place));
      if (cell == cells_.end() || std::ranges::count(seen, cell->first) > 0) continue;
      seen.push_back(cell->first);
      std::vector<StrokeEnd>& ends = cell->second;
      const auto first =
          ends.end() - static_cast<std::ptrdiff_t>(std::min(ends.size(), most_compared));
      std::for_each(first, ends.end(), consider);
      ends.erase(std::remove_if(first, ends.end(), [&](StrokeEnd end) { return taken_[end.path]; }),
                 ends.end());
    }
    if (best) taken_[best->path] = true;
    return best;
  }

  const std::vector<Trace>& paths_;
  const std::vector<std::size_t>& kinds_;
  std::vector<bool> taken_;
  Bounds whole_;
  double reach_;
  std::vector<double> reaches_;
  std::unordered_map<std::uint64_t, std::vector<StrokeEnd>> cells_;
};

/// Whether `point` may stand for the last point of the outline, which is then marked as inexact.
bool absorbs(Trace& outline, std::span<const double> point, double most_move) {
  const double gap = distance(Vec(outline.points[outline.points.size() - 1]), Vec(point));
  outline.flattened |= gap > 0 && gap <= most_move;
  return gap <= most_move;
}

Trace outline_of(const std::deque<StrokeEnd>& chain, const std::vector<Trace>& paths,
                 double most_move) {
  const Trace& first = paths[chain.front().path];
  Trace outline{.name = first.name, .closed = first.closed, .polyline = true};
  for (const StrokeEnd end : chain) {
    const Points& points = paths[end.path].points;
    outline.flattened |= paths[end.path].flattened;
    for (std::size_t k = 0; k < points.size(); ++k) {
      const auto point = points[end.is_last ? points.size() - 1 - k : k];
      if (k > 0 || outline.points.empty() || !absorbs(outline, point, most_move))
        outline.points.push_back(point);
    }
  }
  return outline;
}

void close_outline(Trace& outline, double most_move) {
  outline.closed = true;
  const Vec start(outline.points[0]);
  if (absorbs(outline, start.span(), most_move))
    std::ranges::copy(start.span(), outline.points[outline.points.size() - 1].begin());
}

}  // namespace

std::optional<double> Joiner::flatness() const {
  if (!flatness_) return {};
  return (1 - moving_share) * *flatness_;
}

void Joiner::add_kind(const std::string& kind) {
  kinds_.push_back(numbers_.try_emplace(kind, numbers_.size()).first->second);
}

std::vector<std::vector<std::size_t>> Joiner::join(std::vector<Trace>& paths,
                                                   bool only_loops) const {
  assert(paths.size() == kinds_.size());
  if (paths.empty()) return {};
  const double most_move =
      moving_share * flatness_.value_or(std::numeric_limits<double>::infinity());
  Chainer chainer(paths, kinds_);
  std::vector<bool> alone(paths.size());
  std::vector<Trace> outlines;
  std::vector<std::vector<std::size_t>> members;
  for (std::size_t path = 0; path < paths.size(); ++path) {
    if (chainer.is_taken(path) && !alone[path]) continue;
    std::deque<StrokeEnd> chain{{path, false}};
    if (!alone[path]) chain = chainer.chain_through(path);
    if (only_loops && !chainer.is_loop(chain)) {
      for (const StrokeEnd end : chain) alone[end.path] = true;
      chain = {{path, false}};
    }
    Trace& outline = outlines.emplace_back(outline_of(chain, paths, most_move));
    outline.pen = paths[path].pen;
    if (!outline.closed && chainer.is_loop(chain)) close_outline(outline, most_move);
    members.emplace_back();
    for (const StrokeEnd end : chain) members.back().push_back(end.path);
    std::ranges::sort(members.back());
  }
  paths = std::move(outlines);
  return members;
}

}  // namespace batten
