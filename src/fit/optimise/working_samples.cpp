// The part of a working set that a descent sees: its probes as samples, which slide, and whose
// parameters go back to the sites.
#include <algorithm>
#include <cassert>
#include <cmath>

#include "fit/optimise/working_set.hpp"
#include "solve/lanes.hpp"
#include "support/ordering.hpp"

namespace batten {

std::vector<double> WorkingSet::worst_by_span(const PowerForm& form) {
  squared_distances(form, samples(), moved_);
  std::vector<double> worst(form.spans());
  Range range;
  for (std::size_t span = 0; span < form.spans(); ++span) {
    range = form.within(span, parameters, range.last);
    for (std::size_t i = range.first; i < range.last; ++i)
      worst[span] = std::max(worst[span], weights_[i] * moved_[i]);
    worst[span] = std::sqrt(worst[span]);
  }
  return worst;
}

void WorkingSet::pack() {
  const std::size_t count = probes_.size();
  parameters.resize(count);
  weights_.resize(count);
  slides_.resize(count);
  earliest_.resize(count);
  latest_.resize(count);
  targets_.reset(corridor_.dimension(), count);
  can_slide_ = false;
  site_count_ = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Probe& probe = probes_[i];
    parameters[i] = probe.parameter;
    weights_[i] = probe.weight;
    earliest_[i] = probe.earliest;
    latest_[i] = probe.latest;
    slides_[i] = probe.earliest < probe.latest ? 1 : 0;
    can_slide_ |= probe.earliest < probe.latest;
    site_count_ += probe.guard ? 0 : 1;
  }
  assert(std::ranges::is_sorted(probes_, {}, &Probe::site));
  assert(std::ranges::is_sorted(parameters));
  for (std::size_t a = 0; a < corridor_.dimension(); ++a) {
    double* targets = targets_[a];
    for (std::size_t i = 0; i < count; ++i) {
      // The last site is followed by padding, which a share of 0 ignores.
      const double* site = corridor_.sites[a] + probes_[i].site;
      targets[i] = site[0] + probes_[i].share * (site[1] - site[0]);
    }
  }
}

void WorkingSet::pack_runs(const Stretch& stretch) {
  std::size_t count = 0;
  for (const Probe& probe : probes_) count += probe.run;
  parameters.resize(count);
  weights_.resize(count);
  targets_.reset(1, count);
  can_slide_ = false;
  site_count_ = stretch.sites();
  std::size_t i = 0;
  for (const Probe& probe : probes_) {
    const double* heights = corridor_.sites[0] + probe.site;
    if (probe.guard) {
      parameters[i] = probe.parameter;
      weights_[i] = probe.weight;
      targets_[0][i] = heights[0] + probe.share * (heights[1] - heights[0]);
    } else {
      std::copy_n(&stretch.parameters[probe.site - stretch.first_site], probe.run, &parameters[i]);
      std::copy_n(&corridor_.weights[probe.site], probe.run, &weights_[i]);
      std::copy_n(heights, probe.run, targets_[0] + i);
    }
    i += probe.run;
  }
}

void WorkingSet::slide(const PowerForm& form) {
  if (!can_slide_) return;
  step_to_feet(form, samples(), moved_);
  vectorised(form.instruction_set(), [&] {
    for (std::size_t i = 0; i < moved_.size(); i += Lanes::width) {
      clamp(Lanes::load(&moved_[i]), Lanes::load(&earliest_[i]), Lanes::load(&latest_[i]))
          .store(&moved_[i]);
    }
  });
  put_in_order(moved_, parameters);
}

/// The sites that were left out move in proportion between those that were not.
void WorkingSet::spread_between_probes(Stretch& stretch) const {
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
  for (std::size_t i = 0; i < probes_.size(); ++i) {
    if (probes_[i].guard) continue;
    const std::size_t index = probes_[i].site - stretch.first_site;
    spread_up_to(index, stretch.parameters[index], parameters[i]);
    stretch.parameters[next++] = parameters[i];
  }
  spread_up_to(stretch.sites(), knots.end(), knots.end());
}

void WorkingSet::hand_back(const PowerForm& form, Stretch& stretch) {
  if (!corridor_.sliding()) return;
  spread_between_probes(stretch);
  if (site_count_ == stretch.sites()) return;
  const double start = stretch.draft.knots().start();
  const double end = stretch.draft.knots().end();
  step_to_feet(form, stretch.samples(corridor_), moved_);
  for (double& t : moved_) t = std::clamp(t, start, end);
  if (stretch.draft.head == End::pinned) moved_[0] = start;
  if (stretch.draft.tail == End::pinned) moved_[moved_.size() - 1] = end;
  put_in_order(moved_, stretch.parameters);
}

}  // namespace batten
