#include "patch/neighbours.hpp"

#include <algorithm>
#include <utility>

namespace batten::freeform {
namespace {

/// So few points are quicker to run through than to split.
constexpr std::size_t leaf_size = 8;

}  // namespace

struct Neighbours::Search {
  Xyz place;
  /// Squared distances and indices, in order.
  std::vector<std::pair<double, std::size_t>> found;

  void offer(const Entry& entry) {
    const std::pair offered{squared(entry.point - place), entry.index};
    if (!(offered.first < found.back().first)) return;
    std::size_t k = found.size() - 1;
    for (; k > 0 && offered < found[k - 1]; --k) found[k] = found[k - 1];
    found[k] = offered;
  }

  void visit(std::span<const Entry> range) {
    if (range.size() <= leaf_size) {
      for (const Entry& entry : range) offer(entry);
      return;
    }
    const std::size_t half = range.size() / 2;
    const Entry& middle = range[half];
    const double beyond = place[middle.axis] - middle.point[middle.axis];
    visit(beyond < 0 ? range.first(half) : range.subspan(half + 1));
    offer(middle);
    if (beyond * beyond < found.back().first)
      visit(beyond < 0 ? range.subspan(half + 1) : range.first(half));
  }
};

Neighbours::Neighbours(std::span<const Xyz> points) {
  entries_.reserve(points.size());
  for (const Xyz& point : points) entries_.push_back({point, entries_.size(), 0});
  arrange(entries_);
}

void Neighbours::arrange(std::span<Entry> range) {
  if (range.size() <= leaf_size) return;
  std::array<double, 3> widths{};
  for (const Entry& entry : range) {
    for (std::size_t a = 0; a < 3; ++a)
      widths[a] = std::max(widths[a], std::abs(entry.point[a] - range[0].point[a]));
  }
  const auto axis = static_cast<std::size_t>(std::ranges::max_element(widths) - widths.begin());
  const std::size_t half = range.size() / 2;
  std::nth_element(range.begin(), range.begin() + std::ssize(range) / 2, range.end(),
                   [&](const Entry& p, const Entry& q) { return p.point[axis] < q.point[axis]; });
  range[half].axis = axis;
  arrange(range.first(half));
  arrange(range.subspan(half + 1));
}

Indices Neighbours::nearest(const Xyz& place, std::size_t count) const {
  Search search{place, {std::min(count, entries_.size()), {endless, 0}}};
  if (!search.found.empty()) search.visit(entries_);
  Indices indices(search.found.size());
  for (std::size_t k = 0; k < indices.size(); ++k) indices[k] = search.found[k].second;
  return indices;
}

}  // namespace batten::freeform
