#include "fit/certify/certifier.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "fit/certify/hull.hpp"
#include "solve/lanes.hpp"

namespace batten {
namespace {

/// Each halving brings the hull four times nearer to the curve. A piece that is still undecided
/// after this many is reported as a breach.
constexpr int max_halvings = 24;

struct Escape {
  double u;
  double ratio;
};

/// Where a span leaves a capsule between u = `from` and u = `to`, if it may.
template <class S>
std::optional<Escape> find_escape(const PowerForm& form, std::size_t span, const Spine<S>& spine,
                                  double radius, double from, double to, int halvings = 0) {
  const HullReach reach = hull_reach(form, span, from, to, spine);
  if (reach.squared_distance <= square(radius)) return {};
  const double ratio = std::sqrt(spine.squared_distance(point_on<S>(form, span, reach.u))) / radius;
  if (!(ratio <= 1) || halvings == max_halvings) return Escape{reach.u, std::max(1.0, ratio)};
  const double middle = (from + to) / 2;
  const auto early = find_escape(form, span, spine, radius, from, middle, halvings + 1);
  return early ? early : find_escape(form, span, spine, radius, middle, to, halvings + 1);
}

}  // namespace

std::span<const Breach> Certifier::check(const PowerForm& form, const Samples& sites, double from,
                                         double to) {
  breaches_.clear();
  batten::squared_distances(form, sites, distances_);
  vectorised(form.instruction_set(), [&] {
    Range range;
    for (std::size_t span = 0; span < form.spans(); ++span) {
      range = form.within(span, sites.parameters, range.last);
      if (form.empty(span)) continue;
      check_span(form, sites, span, range, std::max(from, form.left(span)),
                 std::min(to, form.right(span)));
    }
  });
  return breaches_;
}

inline bool Certifier::misses(std::size_t site, double squared_distance) const {
  const double weight = corridor_.weights[site];
  if (weight * squared_distance <= 1) return false;
  return !(slack_ > 0 && std::sqrt(squared_distance) <= 1 / std::sqrt(weight) + slack_);
}

inline bool Certifier::plainly_inside(const Samples& sites, std::size_t first,
                                      double sag_rate) const {
  const std::size_t site = sites.first + first;
  const Lanes step =
      Lanes::load(&sites.parameters[first]) - Lanes::load(&sites.parameters[first - 1]);
  const Lanes room =
      clamp(Lanes::load(&corridor_.gap_radii[site - 1]) - sag_rate * step * step, 0, HUGE_VAL);
  const Lanes here = Lanes::load(&distances_[first]);
  return all_below(Lanes::load(&corridor_.weights[site]) * here, 1) &&
         all_below(clamp(here, Lanes::load(&distances_[first - 1]), HUGE_VAL), room * room);
}

void Certifier::check_span(const PowerForm& form, const Samples& sites, std::size_t span,
                           Range range, double from, double to) {
  const double sag_rate = range.size() > 1 ? sag_rate_of(form, span) : 0;
  const double scale = form.scale(span);
  bool missed_before = false;
  for (std::size_t i = range.first; i < range.last; ++i) {
    const std::size_t site = sites.first + i;
    if (i > range.first && i + Lanes::width <= range.last && !missed_before &&
        plainly_inside(sites, i, sag_rate * square(scale))) {
      i += Lanes::width - 1;
      from = sites.parameters[i];
      continue;
    }
    const double t = sites.parameters[i];
    const bool missed = misses(site, distances_[i]);
    if (missed) {
      const double ratio = std::sqrt(corridor_.weights[site] * distances_[i]);
      breaches_.push_back({span, site, false, t, ratio});
    } else if (!missed_before && t > from) {
      // The ends of the chord are no farther from the gap than they are from its sites.
      const double room = corridor_.gap_radii[site - 1] - sag_rate * square((t - from) * scale);
      const bool settled =
          i > range.first && room > 0 && std::max(distances_[i - 1], distances_[i]) <= square(room);
      if (!settled) check_gap(form, span, site - 1, from, t);
    }
    missed_before = missed;
    from = t;
  }
  if (!missed_before && to > from) check_gap(form, span, sites.first + range.last - 1, from, to);
}

// Few gaps get here, so it is not compiled again for each instruction set.
[[gnu::noinline]] void Certifier::check_gap(const PowerForm& form, std::size_t span,
                                            std::size_t gap, double from, double to) {
  with_shape(form.degree(), form.dimension(), [&]<class S>(S) {
    const Columns& sites = corridor_.sites;
    const Spine<S> spine(
        sites.columns(), [&](std::size_t a) { return sites[a][gap]; },
        [&](std::size_t a) { return sites[a][gap + 1]; });
    if (const auto escape = find_escape(form, span, spine, corridor_.gap_radii[gap] + slack_,
                                        form.u_of(span, from), form.u_of(span, to))) {
      const double t = std::clamp(form.t_of(span, escape->u), from, to);
      breaches_.push_back({span, gap, true, t, escape->ratio});
    }
  });
}

}  // namespace batten
