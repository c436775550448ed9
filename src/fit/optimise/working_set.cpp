// The choice of the probes.
#include "fit/optimise/working_set.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <tuple>

#include "support/ordering.hpp"

namespace batten {
namespace {

/// Each span is cut into `degree` plus this many cells. Each half of a cell gives its worst site,
/// and a cell with no site gives a guard. Fewer cells make steps cheaper, but breaches commoner.
constexpr std::size_t extra_cells = 3;

/// Where the sites are denser than this, their errors are looked at in strides.
constexpr std::size_t looks_per_half_cell = 12;

/// In a least-squares fit, a guard at the edge of the corridor costs this share of a typical site.
constexpr double weak_guard = 0.01;
/// Where a curve has strayed, a guard at that edge pulls this share as hard as a typical site. Each
/// further stray there multiplies that, up to a limit at which the sites all but give way.
constexpr double first_stiffness = 0.03;
constexpr double stiffness_growth = 3;
constexpr double max_stiffness = 30;
/// A curve through its sites has no typical error, so this share of the bulge stands in for it.
constexpr double least_error_per_bulge = 1e-3;

/// The site of a corner may slide this share of a gap from it, since the tip may lie between sites.
constexpr double tether_share = 0.35;

/// The range of parameters that the gap after `site` has within a stretch.
std::pair<double, double> gap_range(const Stretch& stretch, std::size_t site) {
  const std::size_t next = site + 1 - stretch.first_site;
  const Knots knots = stretch.draft.knots();
  return {next > 0 ? stretch.parameters[next - 1] : knots.start(),
          next < stretch.sites() ? stretch.parameters[next] : knots.end()};
}

std::size_t worst_among(const Stretch& stretch, Range sites) {
  const std::size_t stride = 1 + sites.size() / looks_per_half_cell;
  std::size_t worst = sites.first;
  for (std::size_t i = sites.first; i < sites.last; i += stride) {
    if (stretch.errors[i] > stretch.errors[worst]) worst = i;
  }
  return worst;
}

}  // namespace

inline WorkingSet::Probe WorkingSet::site_probe(const Stretch& stretch, std::size_t index) const {
  const std::size_t site = stretch.first_site + index;
  const double t = stretch.parameters[index];
  const Draft& draft = stretch.draft;
  const bool held = !corridor_.sliding() || corridor_.is_anchor(site) ||
                    (index == 0 && draft.head == End::pinned) ||
                    (index + 1 == stretch.sites() && draft.tail == End::pinned);
  const Knots knots = draft.knots();
  return {
      site, false, 0, corridor_.weights[site], t, held ? t : knots.start(), held ? t : knots.end()};
}

double WorkingSet::squares_guard_weight(std::size_t gap) const {
  const double stiffness = stiffness_of(gap);
  if (stiffness == 0)
    return weak_guard * square(typical_error_ /
                               (typical_error_ + corridor_.gap_radii[gap] - 1 + corridor_.margin));
  const double bulge = bulge_of(corridor_, gap);
  const double error = std::max(typical_error_, least_error_per_bulge * bulge);
  return stiffness * error / (error + bulge);
}

void WorkingSet::stiffen(std::span<const Breach> breaches) {
  assert(purpose_ == Purpose::least_squares);
  stiffness_.resize(corridor_.lap);
  for (std::size_t k = 0; k < breaches.size(); ++k) {
    if (k > 0 && breaches[k].site == breaches[k - 1].site) continue;
    double& stiffness = stiffness_[breaches[k].site % corridor_.lap];
    stiffness = std::clamp(stiffness_growth * stiffness, first_stiffness, max_stiffness);
  }
}

WorkingSet::Probe WorkingSet::guard_probe(const Stretch& stretch, std::size_t gap,
                                          const PowerForm& guide, std::size_t span,
                                          double t) const {
  const double radius = corridor_.gap_radii[gap];
  if (corridor_.is_function() && purpose_ == Purpose::prune) {
    // In one dimension the capsule is an interval, which is a ball about its middle.
    const double rise = std::abs(corridor_.sites[0][gap + 1] - corridor_.sites[0][gap]);
    return {gap, true, 0.5, 1 / square(radius + rise / 2), t, t, t};
  }
  const double share = corridor_.gap(gap).share_nearest(guide.at(span, guide.u_of(span, t)));
  const double weight =
      purpose_ == Purpose::least_squares ? squares_guard_weight(gap) : 1 / square(radius);
  Probe probe{gap, true, share, weight, t, t, t};
  // A guard beyond an end of its gap is there to stop an overshoot, and must not slide away.
  if (share == 0 || share == 1 || corridor_.is_function()) return probe;
  const Knots knots = stretch.draft.knots();
  std::tie(probe.earliest, probe.latest) =
      corridor_.sliding() ? std::pair(knots.start(), knots.end()) : gap_range(stretch, gap);
  return probe;
}

void WorkingSet::choose(const Stretch& stretch, const PowerForm& guide, double typical_error) {
  assert(stretch.is_consistent());
  typical_error_ = typical_error;
  probes_.clear();
  const Knots knots = stretch.draft.knots();
  const std::size_t cells = knots.degree + extra_cells;
  const bool takes_runs = purpose_ == Purpose::least_squares && corridor_.is_function();
  if (purpose_ == Purpose::least_squares && !takes_runs)
    probes_.reserve(stretch.sites() + knots.spans() * cells);
  std::size_t next = 0;
  std::size_t guide_span = 0;
  const auto guard = [&](double t) {
    while (guide_span + 1 < guide.spans() && guide.right(guide_span) <= t) ++guide_span;
    probes_.push_back(guard_probe(stretch, stretch.first_site + next - 1, guide, guide_span, t));
  };
  const auto take_sites_up_to = [&](double limit) {
    if (next == stretch.sites() || stretch.parameters[next] > limit) return;
    const std::size_t last = count_up_to(stretch.parameters, limit, next + 1);
    if (takes_runs) {
      if (probes_.empty() || probes_.back().guard) probes_.push_back(site_probe(stretch, next));
      next = last;
      probes_.back().run = stretch.first_site + next - probes_.back().site;
      return;
    }
    if (purpose_ == Purpose::least_squares) {
      for (; next < last; ++next) {
        // A stiff gap needs a guard even if it is too short to hold a whole cell.
        if (next > 0 && !probes_.back().guard && stiffness_of(stretch.first_site + next - 1) > 0)
          guard((stretch.parameters[next - 1] + stretch.parameters[next]) / 2);
        probes_.push_back(site_probe(stretch, next));
      }
      return;
    }
    probes_.push_back(site_probe(stretch, worst_among(stretch, {next, last})));
    next = last;
  };
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    const double half_cell = knots.width(span) / static_cast<double>(2 * cells);
    for (std::size_t cell = 0; cell < cells && half_cell > 0; ++cell) {
      const double middle = knots.left(span) + half_cell * static_cast<double>(2 * cell + 1);
      const std::size_t first = next;
      take_sites_up_to(middle);
      take_sites_up_to(cell + 1 == cells ? knots.right(span) : middle + half_cell);
      const std::size_t gap = stretch.first_site + next - 1;
      if (next == first && gap + 1 < corridor_.size()) guard(middle);
    }
  }
  if (!corridor_.corners.empty() && corridor_.sliding()) tether_to_corners(stretch);
  takes_runs ? pack_runs(stretch) : pack();
}

void WorkingSet::tether_to_corners(const Stretch& stretch) {
  const std::vector<std::size_t>& corners = corridor_.corners;
  const Range sites{stretch.first_site, stretch.first_site + stretch.sites()};
  for (std::size_t lap = 0; lap < sites.last; lap += corridor_.lap) {
    for (auto corner = std::ranges::lower_bound(corners, sites.first - std::min(sites.first, lap));
         corner != corners.end() && lap + *corner < sites.last; ++corner) {
      for (Probe& probe : std::ranges::equal_range(probes_, lap + *corner, {}, &Probe::site)) {
        if (!probe.guard) tether(stretch.draft, *corner, probe);
      }
    }
  }
}

void WorkingSet::tether(const Draft& draft, std::size_t corner, Probe& probe) const {
  const std::vector<double>& knots = draft.knot_values;
  const std::vector<double>& stations = corridor_.stations;
  const double gap = std::max(stations[corner + 1] - stations[corner],
                              corner > 0 ? stations[corner] - stations[corner - 1] : 0);
  const double reach = tether_share * gap;
  // The sites beside it may have pushed it a little way beyond its reach.
  for (std::size_t j = count_below(knots, probe.parameter - 3 * reach);
       j + 1 < knots.size() && knots[j] <= probe.parameter + 3 * reach; ++j) {
    if (knots[j] != knots[j + 1]) continue;
    probe.earliest = std::clamp(knots[j] - reach, probe.earliest, probe.parameter);
    probe.latest = std::clamp(knots[j] + reach, probe.parameter, probe.latest);
    return;
  }
}

void WorkingSet::add(std::span<const Breach> breaches, const Stretch& stretch,
                     const PowerForm& form) {
  for (std::size_t i = 0; i < probes_.size(); ++i) {
    Probe& probe = probes_[i];
    if (probe.guard) {
      const auto [from, to] = gap_range(stretch, probe.site);
      probe.parameter = std::clamp(parameters[i], from, to);
    } else {
      probe.parameter = stretch.parameters[probe.site - stretch.first_site];
    }
  }

  const auto half_cell_of = [&](const Breach& breach) {
    const auto cells = static_cast<double>(form.degree() + extra_cells);
    return std::pair(breach.span, std::floor(form.u_of(breach.span, breach.parameter) * cells));
  };
  for (std::size_t first = 0, last = 0; first < breaches.size(); first = last) {
    while (last < breaches.size() && half_cell_of(breaches[last]) == half_cell_of(breaches[first]))
      ++last;
    const Breach& worst =
        *std::ranges::max_element(breaches.subspan(first, last - first), {}, &Breach::ratio);
    probes_.push_back(worst.in_gap
                          ? guard_probe(stretch, worst.site, form, worst.span, worst.parameter)
                          : site_probe(stretch, worst.site - stretch.first_site));
  }

  const auto place = [](const Probe& probe) {
    return std::tuple(probe.site, probe.guard, probe.parameter, probe.share, probe.earliest);
  };
  std::ranges::sort(probes_, {}, place);
  const auto repeats = std::ranges::unique(probes_, {}, place);
  probes_.erase(repeats.begin(), repeats.end());
  pack();
}

}  // namespace batten
