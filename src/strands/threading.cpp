#include "strands/threading.hpp"

#include <algorithm>
#include <utility>

#include "patch/neighbours.hpp"

namespace batten::freeform {
namespace {

/// Each end is offered to so many others, which also give the spacing round a bead.
constexpr std::size_t offered = 8;
/// The widest gap that is bridged, in spacings. Among n beads at random the widest is about log n,
/// and the spacing of a few of them may be half the true one.
constexpr double even_gap = 5;
constexpr double random_gap = 30;
/// Beads are even if the nearest is typically this share of a spacing away. At random it is 0.35.
constexpr double even_share = 0.6;
/// Across a gap of more spacings than this, both threads must head for each other, to this cosine.
constexpr double plain_gap = 2.5;
constexpr double least_heading = 0.5;
/// A thread closes only if it is this many times as long as the gap between its ends.
constexpr double least_loop = 4;

class Threader {
 public:
  explicit Threader(std::span<const Xyz> beads)
      : beads_(beads), links_(beads.size(), {no_index, no_index}), lengths_(beads.size()) {
    const Neighbours neighbours(beads);
    std::vector<double> shares;
    for (std::size_t i = 0; i < beads.size(); ++i) {
      const Indices near = neighbours.nearest(beads[i], offered + 1);
      spacings_.push_back(2 * gap(i, near.back()) / real(near.size() - 1));
      shares.push_back(gap(i, near[1]) / spacings_.back());
      far_ends_.push_back(i);
    }
    widest_ = middle_of(std::move(shares)) > even_share ? even_gap : random_gap;
  }

  /// Returns whether it joined any two ends.
  bool join_ends() {
    Indices ends;
    std::vector<Xyz> places;
    for (std::size_t i = 0; i < beads_.size(); ++i) {
      if (!is_end(i)) continue;
      ends.push_back(i);
      places.push_back(beads_[i]);
    }
    const Neighbours neighbours(places);
    std::vector<std::array<std::size_t, 2>> pairs;
    std::vector<double> gaps;
    for (const std::size_t i : ends) {
      for (const std::size_t k : neighbours.nearest(beads_[i], offered + 1)) {
        if (ends[k] == i) continue;
        pairs.push_back({i, ends[k]});
        gaps.push_back(gap(i, ends[k]));
      }
    }
    bool joined = false;
    for (const std::size_t k : order_by(gaps)) {
      if (!may_join(pairs[k][0], pairs[k][1])) continue;
      join(pairs[k][0], pairs[k][1]);
      joined = true;
    }
    return joined;
  }

  [[nodiscard]] std::vector<Thread> threads() const {
    std::vector<Thread> found;
    std::vector<bool> taken(beads_.size());
    for (const bool closed : {false, true}) {
      for (std::size_t start = 0; start < beads_.size(); ++start) {
        if (taken[start] || is_end(start) == closed) continue;
        found.push_back({{}, closed});
        for (std::size_t i = start, before = no_index; i != no_index && !taken[i];) {
          taken[i] = true;
          found.back().beads.push_back(i);
          before = std::exchange(i, after(i, before));
        }
      }
    }
    return found;
  }

 private:
  [[nodiscard]] double gap(std::size_t a, std::size_t b) const {
    return norm(beads_[a] - beads_[b]);
  }
  [[nodiscard]] bool is_end(std::size_t i) const { return links_[i][1] == no_index; }
  [[nodiscard]] std::size_t after(std::size_t i, std::size_t before) const {
    return links_[i][links_[i][0] == before ? 1 : 0];
  }

  /// Whether the thread that ends at `end` heads for `other`. One too short to tell does.
  [[nodiscard]] bool heads_for(std::size_t end, std::size_t other) const {
    std::size_t back = end;
    for (std::size_t before = no_index; gap(back, end) < gap(end, other) / 2;) {
      before = std::exchange(back, after(back, before));
      if (back == no_index) return true;
    }
    return dot(unit(beads_[end] - beads_[back]), unit(beads_[other] - beads_[end])) > least_heading;
  }

  [[nodiscard]] bool may_join(std::size_t a, std::size_t b) const {
    if (!is_end(a) || !is_end(b)) return false;
    if (far_ends_[a] == b && lengths_[a] < least_loop * gap(a, b)) return false;
    const double spacings = gap(a, b) / std::max(spacings_[a], spacings_[b]);
    return spacings <= plain_gap || (spacings <= widest_ && heads_for(a, b) && heads_for(b, a));
  }

  void join(std::size_t a, std::size_t b) {
    links_[a][links_[a][0] == no_index ? 0 : 1] = b;
    links_[b][links_[b][0] == no_index ? 0 : 1] = a;
    const std::size_t first = far_ends_[a];
    const std::size_t last = far_ends_[b];
    lengths_[first] = lengths_[last] = lengths_[a] + gap(a, b) + lengths_[b];
    far_ends_[first] = last;
    far_ends_[last] = first;
  }

  std::span<const Xyz> beads_;
  std::vector<std::array<std::size_t, 2>> links_;
  // For a bead at the end of a thread: the length of that, and its other end.
  std::vector<double> lengths_;
  Indices far_ends_;
  std::vector<double> spacings_;
  double widest_;
};

}  // namespace

std::vector<Thread> thread_beads(std::span<const Xyz> beads) {
  if (beads.size() == 1) return {{{0}}};
  Threader threader(beads);
  for (bool joined = true; joined;) joined = threader.join_ends();
  return threader.threads();
}

}  // namespace batten::freeform
