#include "fit/tolerance/tight_turns.hpp"

#include <algorithm>
#include <iterator>
#include <span>

#include "support/parallel.hpp"

namespace batten {
namespace {

/// Knots lie this far apart, times the room over the change of velocity. A spline on the polyline
/// then cuts the turn by a third to a half of the room.
constexpr double spacing = 2;

/// A gap shorter than this many such spans needs only a few halvings.
constexpr double least_spans_per_gap = 10;

/// Appends the knots for the turn at an inner site of `stretch`, if it is tight and no corner.
template <std::size_t D>
void add_turn(const Corridor& corridor, const Stretch& stretch, std::size_t index,
              std::span<const double> breaks, std::vector<double>& knots) {
  const std::size_t site = stretch.first_site + index;
  const double t = stretch.parameters[index];
  const double before = t - stretch.parameters[index - 1];
  const double after = stretch.parameters[index + 1] - t;
  const double shorter = std::min(before, after);
  const double room = std::min(corridor.gap_radii[site - 1], corridor.gap_radii[site]);
  // The change of velocity, times both ranges. That spares most sites any division.
  const Vector<D> change = before * (corridor.site<D>(site + 1) - corridor.site<D>(site)) -
                           after * (corridor.site<D>(site) - corridor.site<D>(site - 1));
  const double width_by_change = spacing * room * before * after;
  if (!(least_spans_per_gap * width_by_change < shorter * norm(change))) return;
  const double width = width_by_change / norm(change);
  if (std::ranges::equal_range(breaks, t).size() >= stretch.draft.degree) return;
  const double middle = static_cast<double>(stretch.draft.degree - 1) / 2;
  for (std::size_t k = 0; k < stretch.draft.degree; ++k)
    knots.push_back(t + width * (static_cast<double>(k) - middle));
}

}  // namespace

std::vector<double> with_tight_turns(const Corridor& corridor, const Stretch& stretch,
                                     const std::vector<double>& breaks, unsigned threads) {
  if (corridor.is_function()) return breaks;
  const auto turns_in = [&](std::size_t first, std::size_t last) {
    std::vector<double> knots;
    with_dimension(corridor.dimension(), [&]<std::size_t D>(Constant<D>) {
      for (std::size_t index = std::max<std::size_t>(first, 1); index < last; ++index)
        add_turn<D>(corridor, stretch, index, breaks, knots);
    });
    return knots;
  };
  std::vector<double> added;
  for (const std::vector<double>& knots : map_blocks(stretch.sites() - 1, threads, turns_in))
    added.insert(added.end(), knots.begin(), knots.end());
  added.erase(std::ranges::unique(added).begin(), added.end());
  std::vector<double> merged;
  std::ranges::set_union(breaks, added, std::back_inserter(merged));
  return merged;
}

}  // namespace batten
