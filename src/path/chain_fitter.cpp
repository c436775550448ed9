#include "path/chain_fitter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace batten {
namespace {

/// Changing the length of a link by all of itself costs this share of the loss.
constexpr double length_stiffness = 0.3;
/// A step that raises the loss is tried again this much shorter, this many times in all.
constexpr double shortening = 0.3;
constexpr int max_tries = 3;
constexpr double damping_rise = 4;
constexpr double damping_fall = 0.4;

/// The loss sharpens below this worst error, and whenever a step leaves more than this of the
/// error.
constexpr double near_miss = 1.5;
constexpr double slow_rate = 0.95;
constexpr int max_sharpness = 5;
/// An attempt ends when its error would stay above 1 after this many steps like the last.
constexpr int patience = 6;
/// The targets are a sample, so the certifier is asked only once they have this much to spare.
constexpr double ready_error = 0.995;

constexpr int max_settling_steps = 40;
constexpr double least_settling_gain = 1e-4;

/// That of 355 degrees. A longer arc is not determined by its ends.
constexpr double max_sweep = 6.2;

}  // namespace

void ChainFitter::find_feet(const Chain& chain) {
  const std::vector<Ruler> rulers(chain.links.begin(), chain.links.end());
  const std::size_t count = rulers.size();
  for (ChainTarget& target : targets_) {
    target.foot = rulers[target.link].foot_of(target.point);
    const bool onward = target.foot.along > 0;
    // It goes on to the next link for as long as it lies beyond the end of the last.
    for (std::size_t moves = 1; moves < count; ++moves) {
      if (onward ? target.foot.along <= chain.links[target.link].length : target.foot.along >= 0)
        break;
      if (!chain.is_ring() && target.link == (onward ? count - 1 : 0)) break;
      target.link = (target.link + (onward ? 1 : count - 1)) % count;
      target.foot = rulers[target.link].foot_of(target.point);
    }
  }
}

ChainFitter::Errors ChainFitter::errors() const {
  Errors found;
  double pull = 0;
  for (const ChainTarget& target : targets_) {
    const double squared = square(target.foot.offset / target.radius);
    const auto terms = loss_(squared);
    found.loss += terms.value;
    found.worst = std::max(found.worst, squared);
    found.lower_bound += terms.slope * squared;
    pull += terms.slope;
  }
  return {found.loss, std::sqrt(found.worst), std::sqrt(found.lower_bound / pull)};
}

bool ChainFitter::start(Chain& chain, std::vector<ChainTarget> targets) {
  targets_ = std::move(targets);
  loss_ = {};
  damping_ = 1;
  lay_out(chain);
  find_feet(chain);
  if (!step_.solve(chain, targets_, loss_, length_stiffness * (errors().loss + 1)) ||
      !step_.apply(1, chain))
    return false;
  find_feet(chain);
  return true;
}

ChainFitter::Errors ChainFitter::improve(Chain& chain, const Errors& before) {
  if (!step_.solve(chain, targets_, loss_,
                   damping_ * length_stiffness * before.loss * loss_.power()))
    return before;
  const Chain saved = chain;
  const std::vector<ChainTarget> saved_targets = targets_;
  double share = 1;
  for (int tries = 0; tries < max_tries; ++tries) {
    if (step_.apply(share, chain)) {
      find_feet(chain);
      if (const Errors after = errors(); after.loss < before.loss) {
        if (tries == 0) damping_ *= damping_fall;
        return after;
      }
    }
    chain = saved;
    targets_ = saved_targets;
    share *= shortening;
    damping_ *= damping_rise;
  }
  return before;
}

void ChainFitter::find_gaps(Chain& chain) const {
  const std::size_t lap = track_.corridor().lap;
  if (chain.is_ring()) {
    Pose& head = chain.links.front().start;
    head.gap =
        gap_beside(track_, {head.point, head.heading, head.gap + (2 * head.gap < lap ? lap : 0)},
                   {0, 2 * lap}) %
        lap;
    chain.end.gap = head.gap + lap;
  }
  const std::size_t last = std::min(chain.end.gap + 1, track_.corridor().size() - 1);
  for (std::size_t k = 1; k < chain.links.size(); ++k) {
    Pose& pose = chain.links[k].start;
    const ChainTarget& nearest =
        *std::ranges::min_element(targets_, {}, [&](const ChainTarget& target) {
          return target.link + 1 == k || target.link == k ? norm(target.point - pose.point)
                                                          : HUGE_VAL;
        });
    const std::size_t head = chain.links.front().start.gap;
    pose.gap = chain.is_ring() ? head + (nearest.gap + lap - head) % lap : nearest.gap;
    pose.gap = gap_beside(track_, pose, {chain.links[k - 1].start.gap, last});
  }
}

std::optional<ChainTarget> ChainFitter::miss_of(Chain& chain) {
  find_gaps(chain);
  for (std::size_t k = 0; k < chain.links.size(); ++k) {
    const Link& link = chain.links[k];
    if (std::abs(link.sweep()) > max_sweep && !(chain.is_ring() && chain.links.size() == 1))
      return ChainTarget{link.start.point, 1, link.start.gap, k};
    if (const std::optional<Target> miss = track_.miss_of(chain.leg(k), link.start.gap))
      return ChainTarget{in_plane(miss->place), miss->radius, miss->gap, k};
  }
  return {};
}

bool ChainFitter::bring_within(Chain& chain, std::vector<ChainTarget> targets, int steps) {
  if (!start(chain, std::move(targets))) return false;
  Errors now = errors();
  bool sharpen = false;
  for (; steps > 0; --steps) {
    if (now.worst <= ready_error) {
      const std::optional<ChainTarget> miss = miss_of(chain);
      if (!miss) return true;
      targets_.push_back(*miss);
      find_feet(chain);
      // A miss along the chain, rather than across it, is none that a step could mend.
      if (std::abs(targets_.back().foot.offset) < ready_error * miss->radius) return false;
      now = errors();
    }
    if ((sharpen || (loss_.sharpness == 0 && now.worst < near_miss)) &&
        loss_.sharpness < max_sharpness) {
      ++loss_.sharpness;
      now = errors();
    }
    const Errors next = improve(chain, now);
    const double rate = loss_.error_ratio(next.loss, now.loss);
    if (!(next.lower_bound * std::pow(rate, patience) < 1) ||
        (rate == 1 && loss_.sharpness == max_sharpness))
      return false;
    sharpen = rate > slow_rate;
    now = next;
  }
  return false;
}

std::optional<double> ChainFitter::settle(Chain& chain, std::vector<ChainTarget> targets) {
  if (!start(chain, std::move(targets))) return {};
  Errors now = errors();
  for (int step = 0; step < max_settling_steps && now.loss > 0; ++step) {
    const double before = now.loss;
    now = improve(chain, now);
    if (before - now.loss <= least_settling_gain * before) break;
  }
  return now.lower_bound;
}

}  // namespace batten
