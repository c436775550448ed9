// The part of a working set that a descent sees: its samples in columns, which slide, and
// whose parameters go back to the sites.
#include <algorithm>
#include <cassert>
#include <cmath>

#include "fit/optimise/working_set.hpp"
#include "solve/lanes.hpp"
#include "solve/sample_blocks.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// In a least-squares fit, a guard at the edge of the corridor costs this share of a typical site.
constexpr double weak_guard = 0.01;
/// A curve through its sites has no typical error, so this share of the bulge stands in for it.
constexpr double least_error_per_bulge = 1e-3;

/// The site of a corner may slide this share of a gap from it, since the tip may lie between sites.
constexpr double tether_share = 0.35;

}  // namespace

std::vector<double> WorkingSet::worst_by_span(const PowerForm& form) {
  squared_distances(form, samples(), moved_);
  std::vector<double> worst(form.spans());
  for_each_span(form.breaks(), parameters, [&](std::size_t span, Range range) {
    double most = 0;
    for (std::size_t i = range.first; i < range.last; ++i)
      most = std::max(most, weights_[i] * moved_[i]);
    worst[span] = std::sqrt(most);
  });
  return worst;
}

double WorkingSet::guard_weight(std::size_t gap) const {
  const double radius = corridor_.gap_radii[gap];
  if (purpose_ == Purpose::prune && corridor_.is_function())
    return 1 / square(radius + std::abs(corridor_.sites[0][gap + 1] - corridor_.sites[0][gap]) / 2);
  if (purpose_ != Purpose::least_squares) return 1 / square(radius);
  const double stiffness = stiffness_of(gap);
  if (stiffness == 0)
    return weak_guard * square(typical_error_ / (typical_error_ + radius - 1 + corridor_.margin));
  const double bulge = bulge_of(corridor_, gap);
  const double error = std::max(typical_error_, least_error_per_bulge * bulge);
  return stiffness * error / (error + bulge);
}

// A guard is first filled in as the site before its gap, which spares the loops a branch.
void WorkingSet::pack(const Stretch& stretch) {
  assert(std::ranges::is_sorted(sites_));
  const std::size_t count = sites_.size();
  parameters.resize(count);
  weights_.resize(count);
  targets_.reset(corridor_.dimension(), count);
  for (std::size_t i = 0; i < count; ++i) {
    // The site before the first gap may not be one of the stretch.
    parameters[i] =
        stretch.parameters[std::max(sites_[i], stretch.first_site) - stretch.first_site];
    weights_[i] = corridor_.weights[sites_[i]];
  }
  for (std::size_t a = 0; a < corridor_.dimension(); ++a) {
    const double* coordinates = corridor_.sites[a];
    double* targets = targets_[a];
    for (std::size_t i = 0; i < count; ++i) targets[i] = coordinates[sites_[i]];
    for (const auto& [i, t, share] : guards_)
      targets[i] += share * (coordinates[sites_[i] + 1] - targets[i]);
  }
  for (const Guard& guard : guards_) {
    parameters[guard.sample] = guard.parameter;
    weights_[guard.sample] = guard_weight(sites_[guard.sample]);
  }
  assert(std::ranges::is_sorted(parameters));
  can_slide_ = purpose_ != Purpose::seed &&
               (corridor_.sliding() || (!corridor_.is_function() && has_guards()));
  if (can_slide_) limit_slides(stretch);
}

std::optional<std::size_t> WorkingSet::sample_of(std::size_t site) const {
  const auto found = std::ranges::lower_bound(sites_, site);
  const auto sample = static_cast<std::size_t>(found - sites_.begin());
  if (found == sites_.end() || *found != site ||
      std::ranges::binary_search(guards_, sample, {}, &Guard::sample))
    return {};
  return sample;
}

void WorkingSet::limit_slides(const Stretch& stretch) {
  const std::size_t count = sites_.size();
  const auto limit = [&](std::size_t i, double earliest, double latest) {
    earliest_[i] = earliest;
    latest_[i] = latest;
    slides_[i] = earliest < latest ? 1 : 0;
  };
  const auto hold = [&](std::size_t i) { limit(i, parameters[i], parameters[i]); };
  const auto hold_site = [&](std::size_t site) {
    if (const auto sample = sample_of(site)) hold(*sample);
  };
  const Draft& draft = stretch.draft;
  const double start = draft.knots().start();
  const double end = draft.knots().end();
  slides_.assign(count, 1);
  earliest_.assign(count, start);
  latest_.assign(count, end);
  if (!corridor_.sliding() || corridor_.constraints.any()) {
    for (std::size_t i = 0; i < count; ++i) {
      if (!corridor_.sliding() || corridor_.is_anchor(sites_[i])) hold(i);
    }
  }
  if (draft.head == End::pinned) hold_site(stretch.first_site);
  if (draft.tail == End::pinned) hold_site(stretch.first_site + stretch.sites() - 1);
  for (const auto& [i, t, share] : guards_) {
    const auto [from, to] =
        corridor_.sliding() ? std::pair(start, end) : stretch.gap_range(sites_[i]);
    // A guard beyond an end of its gap is there to stop an overshoot, and must not slide away.
    share == 0 || share == 1 ? hold(i) : limit(i, from, to);
  }
  if (!corridor_.corners.empty() && corridor_.sliding()) tether_to_corners(stretch);
}

void WorkingSet::tether_to_corners(const Stretch& stretch) {
  const std::vector<std::size_t>& corners = corridor_.corners;
  const Range sites{stretch.first_site, stretch.first_site + stretch.sites()};
  for (std::size_t lap = 0; lap < sites.last; lap += corridor_.lap) {
    for (auto corner = std::ranges::lower_bound(corners, sites.first - std::min(sites.first, lap));
         corner != corners.end() && lap + *corner < sites.last; ++corner) {
      if (const auto sample = sample_of(lap + *corner)) tether(stretch.draft, *corner, *sample);
    }
  }
}

void WorkingSet::tether(const Draft& draft, std::size_t corner, std::size_t sample) {
  const std::vector<double>& knots = draft.knot_values;
  const std::vector<double>& stations = corridor_.stations;
  const double gap = std::max(stations[corner + 1] - stations[corner],
                              corner > 0 ? stations[corner] - stations[corner - 1] : 0);
  const double reach = tether_share * gap;
  const double t = parameters[sample];
  // The sites beside it may have pushed it a little way beyond its reach.
  for (std::size_t j = count_below(knots, t - 3 * reach);
       j + 1 < knots.size() && knots[j] <= t + 3 * reach; ++j) {
    if (knots[j] != knots[j + 1]) continue;
    earliest_[sample] = std::clamp(knots[j] - reach, earliest_[sample], t);
    latest_[sample] = std::clamp(knots[j] + reach, t, latest_[sample]);
    if (earliest_[sample] == latest_[sample]) slides_[sample] = 0;
    return;
  }
}

void WorkingSet::slide(const PowerForm& form) {
  if (!can_slide_) return;
  step_to_feet(form, samples(), moved_);
  vectorised(form.instruction_set(), [&] {
    double* const moved = moved_.data();
    const double* const earliest = earliest_.data();
    const double* const latest = latest_.data();
    for (std::size_t i = 0, count = moved_.size(); i < count; i += Lanes::width)
      clamp(Lanes::load(moved + i), Lanes::load(earliest + i), Lanes::load(latest + i))
          .store(moved + i);
  });
  adopt_in_order(form.instruction_set(), moved_, parameters);
}

/// The sites that were left out move in proportion between those that were not.
void WorkingSet::spread_between_samples(Stretch& stretch) const {
  const Knots knots = stretch.draft.knots();
  double old_from = knots.start();
  double new_from = old_from;
  std::size_t next = 0;
  const auto spread_up_to = [&](std::size_t last, double old_to, double new_to) {
    if (next < last) {
      const double rate = old_to > old_from ? (new_to - new_from) / (old_to - old_from) : 0;
      for (; next < last; ++next) {
        stretch.parameters[next] =
            std::min(new_from + (stretch.parameters[next] - old_from) * rate, new_to);
      }
    }
    old_from = old_to;
    new_from = new_to;
  };
  auto guard = guards_.begin();
  for (std::size_t i = 0; i < sites_.size(); ++i) {
    if (guard != guards_.end() && guard->sample == i) {
      ++guard;
      continue;
    }
    const std::size_t index = sites_[i] - stretch.first_site;
    spread_up_to(index, stretch.parameters[index], parameters[i]);
    stretch.parameters[next++] = parameters[i];
  }
  spread_up_to(stretch.sites(), knots.end(), knots.end());
}

void WorkingSet::hand_back(const PowerForm& form, Stretch& stretch) {
  if (!corridor_.sliding()) return;
  spread_between_samples(stretch);
  if (sites_.size() - guards_.size() == stretch.sites()) return;
  const double start = stretch.draft.knots().start();
  const double end = stretch.draft.knots().end();
  step_to_feet(form, stretch.samples(corridor_), moved_);
  vectorised(form.instruction_set(), [&] {
    for (double *t = moved_.begin(), *last = moved_.end(); t < last; t += Lanes::width)
      clamp(Lanes::load(t), start, end).store(t);
  });
  if (stretch.draft.head == End::pinned) moved_[0] = start;
  if (stretch.draft.tail == End::pinned) moved_[moved_.size() - 1] = end;
  adopt_in_order(form.instruction_set(), moved_, stretch.parameters);
}

}  // namespace batten
