#include "fit/optimise/pieces.hpp"

#include <algorithm>
#include <numeric>

#include "spline/knot_vectors.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

Stretch stretch_over(const Corridor& corridor, Range sites, End ends, int degree) {
  Stretch stretch;
  stretch.draft = {static_cast<std::size_t>(degree), corridor.dimension(), {}, {}, ends, ends};
  stretch.first_site = sites.first;
  stretch.parameters.assign(
      std::span(corridor.first_parameters()).subspan(sites.first, sites.size()));
  stretch.errors.resize(sites.size());
  return stretch;
}

Stretch clamped_stretch(const Corridor& corridor, std::size_t first, std::size_t last, int degree) {
  Stretch stretch = stretch_over(corridor, {first, last + 1},
                                 corridor.is_function() ? End::loose : End::pinned, degree);
  const std::vector<double>& t = corridor.first_parameters();
  stretch.draft.knot_values = clamped_knots(std::array{t[first], t[last]}, stretch.draft.degree);
  return stretch;
}

}  // namespace

std::size_t least_periodic_spans(std::size_t degree) {
  return std::max<std::size_t>(3, degree + 1);
}

void fill_ring(std::size_t degree, std::vector<double>& breaks) {
  const std::size_t least = least_periodic_spans(degree);
  for (std::size_t k = 1, alone = breaks.size() == 2 ? least : 0; k < alone; ++k) {
    breaks.insert(breaks.end() - 1, std::lerp(breaks.front(), breaks.back(),
                                              static_cast<double>(k) / static_cast<double>(least)));
  }
  while (breaks.size() <= least) {
    auto widest = breaks.begin();
    for (auto left = widest; left + 1 != breaks.end(); ++left) {
      if (left[1] - left[0] > widest[1] - widest[0]) widest = left;
    }
    breaks.insert(widest + 1, std::midpoint(widest[0], widest[1]));
  }
}

void repeat_knot(double t, std::size_t times, std::vector<double>& breaks) {
  const auto present = std::ranges::equal_range(breaks, t);
  breaks.insert(present.end(), times - std::min(times, present.size()), t);
}

Stretch ring_from(const Corridor& corridor, double seam, int degree) {
  // A ring starts in the second lap rather than at site 0, so that there is a gap before it.
  const std::size_t first = count_below(corridor.first_parameters(), seam);
  const std::size_t start = first == 0 ? corridor.lap : first;
  Stretch ring = stretch_over(corridor, {start, start + corridor.lap}, End::wrapped, degree);
  std::ranges::copy(std::span(corridor.first_parameters()).subspan(first, corridor.lap),
                    ring.parameters.begin());
  return ring;
}

Stretch whole_stretch(const Corridor& corridor, std::span<const std::size_t> corners, int degree) {
  const std::vector<double>& t = corridor.first_parameters();
  const bool ring = corridor.closed && (corners.empty() || corridor.is_function());
  const std::size_t first = corridor.closed && !ring ? corners.front() : 0;
  const std::size_t last = first + corridor.lap - (corridor.closed ? 0 : 1);
  Stretch stretch =
      ring ? ring_from(corridor, t[0], degree) : clamped_stretch(corridor, first, last, degree);
  Draft& draft = stretch.draft;
  std::vector<double> breaks{t[first]};
  for (const std::size_t site : corners) {
    if (ring || site > first) repeat_knot(t[site], draft.degree, breaks);
  }
  breaks.push_back(t[last]);
  if (ring) fill_ring(draft.degree, breaks);
  draft.knot_values = (ring ? periodic_knots : clamped_knots)(breaks, draft.degree);
  return stretch;
}

std::vector<Stretch> pieces_of(const Corridor& corridor, std::span<const std::size_t> corners,
                               int degree) {
  std::vector<Stretch> pieces;
  if (corners.empty() || corridor.is_function()) {
    pieces.push_back(whole_stretch(corridor, corners, degree));
    return pieces;
  }
  std::vector<std::size_t> cuts(corners.begin(), corners.end());
  if (!corridor.closed) cuts.insert(cuts.begin(), 0);
  cuts.push_back(corridor.closed ? cuts.front() + corridor.lap : corridor.lap - 1);
  for (std::size_t k = 1; k < cuts.size(); ++k)
    pieces.push_back(clamped_stretch(corridor, cuts[k - 1], cuts[k], degree));
  return pieces;
}

}  // namespace batten
