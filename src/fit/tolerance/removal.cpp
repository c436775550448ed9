#include "fit/tolerance/removal.hpp"

#include <algorithm>
#include <cmath>

#include "fit/certify/flaws.hpp"

namespace batten {
namespace {

/// How often an attempt may add the certifier's breaches to its working set, and the steps that it
/// is then granted at the least.
constexpr int max_checks = 8;
constexpr int steps_after_check = 2;

/// The loss is sharpened once the worst error is below `near_miss`, and again whenever a step
/// leaves more than `slow_rate` of the error. A sharp loss converges slowly from far away.
constexpr double near_miss = 2;
constexpr double slow_rate = 0.97;
constexpr int max_sharpness = 6;

/// The least worst error lies between the lower bound of a score and its worst, about this far up.
constexpr double pessimism = 0.4;

/// Sites slide far only if the two spans beside a knot are longer than this, in tolerances.
constexpr double least_sliding_width = 50;

/// The jump in the highest derivative at a simple knot, times that power of the spans beside it.
/// The error of the best curve without the knot is some small share of this.
double kink_size(const Draft& draft, std::size_t knot) {
  const Knots knots = draft.knots();
  const std::size_t after = knot - draft.degree;
  const BasisValues left = knots.basis(after - 1, 0, draft.degree);
  const BasisValues right = knots.basis(after, 0, draft.degree);
  const Vec jump{draft.dimension, [&](std::size_t a) {
                   const double* control = &draft.control_values[after * draft.dimension + a];
                   double sum = -left[0] * (*(control - draft.dimension) - control[0]);
                   for (std::size_t k = 1; k <= draft.degree; ++k)
                     sum += (right[k] - (k < draft.degree ? left[k + 1] : 0)) *
                            (control[k * draft.dimension] - control[0]);
                   return sum;
                 }};
  double size = norm(jump) * std::min(knots.width(after - 1), knots.width(after));
  for (std::size_t k = 2; k <= draft.degree; ++k)
    size *= (knots.width(after - 1) + knots.width(after)) / static_cast<double>(2 * k);
  return size;
}

}  // namespace

Budget Budget::of(Effort effort) {
  if (effort == Effort::fast)
    return {.reach = 0, .steps = 4, .patience = 1, .revisit = 0, .hopeless = 5, .corrects = false};
  return {.reach = 2, .steps = 20, .patience = 5, .revisit = 2, .thins = true, .narrows = true};
}

Range Remover::window_around(const Draft& draft, std::size_t knot) const {
  const std::size_t span = knot - draft.degree;
  const std::size_t copies = draft.knot_copies;
  const double around = draft.knot_values[knot + copies] - draft.knot_values[knot - 1];
  const bool narrow = budget_.narrows && (corridor_.is_function() ||
                                          (corridor_.sliding() && around < least_sliding_width));
  const std::size_t side = draft.degree + copies * (budget_.reach + (narrow ? 0 : 1)) - 1;
  Range spans{span - std::min(span, side), std::min(span + copies - 1 + side, draft.spans())};
  // Reaching a clamped end frees several more unknowns for little more work.
  if (spans.first <= copies) spans.first = 0;
  if (spans.last + copies >= draft.spans()) spans.last = draft.spans();
  return spans;
}

bool Remover::try_remove(Stretch& stretch, std::size_t knot) {
  const std::size_t copies = stretch.draft.knot_copies;
  if (!stretch.draft.is_movable(knot) || (copies == 1 && std::isfinite(budget_.hopeless) &&
                                          kink_size(stretch.draft, knot) > budget_.hopeless)) {
    stretch.tried[knot] = 1;
    return false;
  }
  const Range spans = window_around(stretch.draft, knot);
  const std::size_t dropped = knot - spans.first;
  stretch.cut(spans, before_);
  form_before_.assign(before_.draft);
  window_ = before_;
  for (std::size_t k = 0; k < copies; ++k) window_.drop_knot(dropped);
  if (!refit() || !is_fair()) {
    stretch.tried[knot] = 1;
    return false;
  }
  window_.note_errors(certifier_.squared_distances(), corridor_);
  const std::size_t revisit = copies * budget_.revisit;
  window_.reopen({dropped - std::min(dropped, revisit), dropped + revisit});
  stretch.paste(spans, window_);
  return true;
}

bool Remover::refit() {
  descent_.set.choose(window_, form_before_);
  descent_.start(window_);
  if (!descent_.settle(window_.draft)) return false;
  loss_ = {};
  int steps_left = budget_.steps;
  for (int check = 0; check < max_checks; ++check) {
    if (!descend(steps_left)) return false;
    descent_.hand_back(window_);
    const auto breaches = certifier_.check(descent_.form(), window_.samples(corridor_));
    if (breaches.empty()) return true;
    descent_.set.add(breaches, window_, descent_.form());
    steps_left = std::max(steps_left, steps_after_check);
  }
  return false;
}

bool Remover::descend(int& steps_left) {
  // On a polygon, moving a knot changes only the speed.
  const bool move_knots = window_.draft.degree > 1 || !corridor_.sliding();
  descent_.project();
  Score score = descent_.score(loss_);
  bool sharpen = false;
  for (; score.worst > 1 && steps_left > 0; --steps_left) {
    sharpen |= loss_.sharpness == 0 && score.worst < near_miss;
    if (sharpen && loss_.sharpness < max_sharpness) {
      ++loss_.sharpness;
      score = descent_.score(loss_);
    }
    const Score next = descent_.improve(window_.draft, loss_, score, move_knots);
    if (next.loss == score.loss) break;
    const double rate = loss_.error_ratio(next.loss, score.loss);
    score = next;
    const double likely = std::lerp(score.lower_bound, score.worst, pessimism);
    if (likely * std::pow(rate, budget_.patience) > 1) break;
    sharpen = rate > slow_rate;
  }
  return score.worst <= 1;
}

bool Remover::is_fair() const {
  const std::size_t flaws = count_flaws(corridor_, window_, descent_.form());
  return flaws == 0 || flaws <= count_flaws(corridor_, before_, form_before_);
}

}  // namespace batten
