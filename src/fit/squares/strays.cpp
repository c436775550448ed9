#include "fit/squares/strays.hpp"

#include <algorithm>

#include "fit/optimise/working_set.hpp"

namespace batten {
namespace {

/// A little under the 2 that is promised, so that rounding cannot take a result beyond that.
constexpr double errors_allowed = 1.98;

}  // namespace

StrayFinder::StrayFinder(const Corridor& corridor) : corridor_(corridor) {
  bound_.sites = corridor.sites;
  bound_.weights.assign(corridor.weights.size(), 0);
  bound_.gap_radii = corridor.gap_radii;
}

std::vector<Breach> StrayFinder::find(const Stretch& stretch, double worst) {
  const double reach = std::max(errors_allowed * worst, corridor_.margin);
  const Range gaps{std::max<std::size_t>(stretch.first_site, 1) - 1,
                   std::min(stretch.first_site + stretch.sites(), bound_.gap_radii.size())};
  for (std::size_t gap = gaps.first; gap < gaps.last; ++gap)
    bound_.gap_radii[gap] = reach + bulge_of(corridor_, gap);
  form_.assign(stretch.draft);
  Certifier certifier(bound_);
  const std::span<const Breach> breaches = certifier.check(form_, stretch.samples(corridor_));
  return {breaches.begin(), breaches.end()};
}

}  // namespace batten
