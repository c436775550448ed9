#include "fit/tolerance/fairer.hpp"

#include <algorithm>

#include "fit/certify/flaws.hpp"

namespace batten {
namespace {

/// The cost of letting the variation of a span grow e-fold. A sample at the edge of the corridor
/// costs a quarter at first, and one halfway there next to nothing.
constexpr double first_worth = 0.1;

/// The loss starts soft, which allows long steps. Each time that the descent settles outside the
/// corridor it is sharpened, and fairness keeps this share of its worth.
constexpr int first_sharpness = 2;
constexpr int last_sharpness = 6;
constexpr double worth_fall = 0.35;

/// It has settled once no variation falls by this factor in a step, and the worst error keeps more
/// than that share.
constexpr double notable_fall = 1.5;
constexpr double settled_error = 0.97;

/// Beyond this error it first takes steps of plain least squares, until one leaves more than that
/// share of the loss.
constexpr double far_off = 2;
constexpr double stalled_loss = 0.9;

/// The steps for one window, how often it may add the certifier's breaches to its working set, and
/// the steps that it is then granted at the least.
constexpr int max_steps = 10;
constexpr int max_fair_checks = 4;
constexpr int fair_steps_after_check = 2;

constexpr int steps_to_feet = 3;

}  // namespace

bool Fairer::refit(Stretch& window, double urgency) {
  trial_ = window;
  descent_.start(trial_, &unfairness_);
  descent_.set.choose(trial_, descent_.form());
  const std::size_t flaws = count_flaws(corridor_, trial_, descent_.form());
  unfairness_.open(trial_.draft, descent_.form());
  loss_ = {first_sharpness};
  worth_ = urgency * first_worth;
  int steps_left = max_steps;
  for (int check = 0; check < max_fair_checks; ++check) {
    if (!descend(steps_left)) break;
    const std::span<const Breach> breaches = certify();
    if (breaches.empty()) {
      if (count_flaws(corridor_, trial_, descent_.form()) > flaws ||
          !descent_.conditions.broken_spans(trial_.draft).empty()) {
        return false;
      }
      trial_.note_errors(certifier_.squared_distances(), corridor_);
      std::swap(window, trial_);
      return true;
    }
    descent_.set.add(breaches, trial_, descent_.form());
    steps_left = std::max(steps_left, fair_steps_after_check);
  }
  return false;
}

std::span<const Breach> Fairer::certify() {
  // Fairing slides the parameters far, and the sites outside the working set follow by one step to
  // their feet at a time.
  for (int step = 1;; ++step) {
    descent_.hand_back(trial_);
    const std::span<const Breach> breaches =
        certifier_.check(descent_.form(), trial_.samples(corridor_));
    if (breaches.empty() || !corridor_.sliding() || step == steps_to_feet) return breaches;
  }
}

// A sharp loss converges slowly from far away.
void Fairer::approach(int& steps_left) {
  Draft& draft = trial_.draft;
  for (Score rough = descent_.score({}); rough.worst > far_off && steps_left > 0; --steps_left) {
    unfairness_.differentiate(descent_.form());
    const Score next = descent_.improve(draft, {}, rough, true);
    if (next.loss > stalled_loss * rough.loss) break;
    unfairness_.reweigh(descent_.form(), worth_);
    rough = descent_.score({});
  }
}

bool Fairer::descend(int& steps_left) {
  Draft& draft = trial_.draft;
  descent_.project();
  unfairness_.reweigh(descent_.form(), worth_);
  approach(steps_left);
  Score score = descent_.score(loss_);
  int failures = 0;
  while (steps_left-- > 0) {
    unfairness_.differentiate(descent_.form());
    const Score next = descent_.improve(draft, loss_, score, true);
    const double fall = unfairness_.reweigh(descent_.form(), worth_);
    // A step that fails raises the damping, so it is worth another try.
    failures = next.loss == score.loss ? failures + 1 : 0;
    const bool settled = failures > 0 ? failures > 1 : fall < notable_fall;
    if (settled && next.worst <= 1) return true;
    if (settled && next.worst > settled_error * score.worst) {
      if (failures > 2) return false;
      loss_.sharpness = std::min(loss_.sharpness + 1, last_sharpness);
      worth_ *= worth_fall;
      unfairness_.reweigh(descent_.form(), worth_);
    }
    score = descent_.score(loss_);
  }
  return score.worst <= 1;
}

}  // namespace batten
