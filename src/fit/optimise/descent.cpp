#include "fit/optimise/descent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "solve/lanes.hpp"

namespace batten {
namespace {

/// Sliding a distance d along a span of length L bends the error by about d^2 / L. A drag of this
/// much for each unit of error keeps that below the error itself.
constexpr double drag_per_error = 0.15;
/// The correction after a step should slide much less than the step did.
constexpr double correction_drag = 0.5;

/// Changing the width of a span by all of itself costs this share of the loss.
constexpr double knot_stiffness = 0.1;

/// A step that raises the loss is tried again this much shorter, this many times in all.
constexpr double shortening = 0.35;
constexpr int max_tries = 2;

/// The damping changes by these factors after a step that failed, was cut short, or was whole.
constexpr double damping_rise = 4;
constexpr double damping_creep = 2;
constexpr double damping_fall = 0.6;

}  // namespace

void Descent::start(const Stretch& stretch, Penalty* penalty) {
  assert(stretch.is_consistent());
  penalty_ = penalty;
  form_.assign(stretch.draft);
  conditions.open(stretch);
  damping_ = 1;
}

bool Descent::settle(Draft& draft) {
  assert(form_.spans() == draft.spans());
  if (!step_.solve(draft, form_,
                   {.samples = set.samples(),
                    .weights = set.weights().data(),
                    .conditions = conditions.for_knots_of(draft)}))
    return false;
  step_.apply(1, draft);
  form_.assign(draft);
  return conditions.broken_spans(draft).empty();
}

bool Descent::meet_conditions(Draft& draft, Objective objective) {
  if (conditions.broken_spans(draft).empty()) return true;
  project();
  objective.conditions = conditions.for_knots_of(draft);
  if (!correction_.solve(draft, form_, objective)) return false;
  correction_.apply(1, draft);
  form_.assign(draft);
  return conditions.broken_spans(draft).empty();
}

void Descent::correct(Draft& draft, Objective objective, const Score& before) {
  set.slide(form_);
  objective.drag = correction_drag * before.lower_bound;
  if (!correction_.solve(draft, form_, objective)) return;
  correction_.apply(1, draft);
  form_.assign(draft);
}

void Descent::hand_back(Stretch& stretch) {
  set.hand_back(form_, stretch);
  conditions.restore(stretch);
}

void Descent::project() {
  set.slide(form_);
  squared_distances(form_, set.samples(), distances_);
}

Score Descent::score(Loss loss) const {
  assert(distances_.size() == set.parameters.size());
  Score score;
  vectorised(form_.instruction_set(), [&] {
    Lanes total = 0;
    Lanes largest = 0;
    Lanes pull = 0;
    Lanes pulled_squares = 0;
    for (std::size_t i = 0; i < distances_.size(); i += Lanes::width) {
      const Lanes real = Lanes::first(distances_.size() - i);
      const Lanes s = real * Lanes::load(&set.weights()[i]) * Lanes::load(&distances_[i]);
      const auto terms = loss(s);
      total += terms.value;
      largest = larger(s, largest);
      pull += real * terms.slope;
      pulled_squares += terms.slope * s;
    }
    score = {total.sum(), std::sqrt(largest.largest()),
             std::sqrt(pulled_squares.sum() / pull.sum())};
  });
  if (penalty_ != nullptr) score.loss += score.penalty = penalty_->value(form_);
  return score;
}

Score Descent::improve(Draft& draft, Loss loss, const Score& before, bool move_knots) {
  assert(form_.spans() == draft.spans() && damping_ >= 0);
  const Objective objective{set.samples(),
                            set.weights().data(),
                            set.can_slide() ? set.slides().data() : nullptr,
                            loss,
                            damping_ * drag_per_error * before.lower_bound,
                            conditions.for_knots_of(draft),
                            penalty_};
  const auto stiffness = damping_ * knot_stiffness * (before.loss - before.penalty) * loss.power();
  if (!step_.solve(draft, form_, objective, move_knots ? std::optional(stiffness) : std::nullopt)) {
    return before;
  }
  saved_draft_ = draft;
  saved_parameters_ = set.parameters;
  double share = step_.safe_share(draft);
  for (int tries = 0; tries < max_tries; ++tries) {
    step_.apply(share, draft);
    form_.assign(draft);
    if (corrects && objective.conditions.empty() && set.can_slide())
      correct(draft, objective, before);
    const bool lawful = objective.conditions.empty() || meet_conditions(draft, objective);
    project();
    const Score after = score(loss);
    if (lawful && after.loss < before.loss) {
      if (tries == 0) damping_ *= share == 1 ? damping_fall : damping_creep;
      return after;
    }
    draft = saved_draft_;
    set.parameters = saved_parameters_;
    share *= shortening;
    damping_ *= damping_rise;
  }
  form_.assign(draft);
  squared_distances(form_, set.samples(), distances_);
  return before;
}

}  // namespace batten
