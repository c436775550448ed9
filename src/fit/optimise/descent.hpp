#pragma once

#include "fit/optimise/draft_conditions.hpp"
#include "fit/optimise/working_set.hpp"
#include "solve/draft.hpp"
#include "solve/objective.hpp"
#include "solve/power_form.hpp"
#include "solve/step.hpp"

namespace batten {

/// How well a draft meets its working set. An error of 1 is on the edge of the corridor.
struct Score {
  double loss = 0;
  double worst = 0;
  /// The root mean square of the errors, each weighted by its pull on the curve. Once the loss is
  /// at its minimum, no nearby curve has a worst error below this.
  ///
  /// That is weak duality. Let s_i be the squared errors, and p_i = f'(s_i) / sum f'(s_j) their
  /// shares of the pull. At a minimum of sum f(s_i) the gradient of sum p_i s_i vanishes too, with
  /// the p_i held. As far as the curve is linear in its unknowns, that sum is convex, and so it is
  /// least here. Any other curve, with errors s'_i, then has
  ///
  ///     max s'_i  >=  sum p_i s'_i  >=  sum p_i s_i  =  lower_bound^2.
  double lower_bound = 0;
  /// The part of the loss that is the penalty's.
  double penalty = 0;
};

/// Damped Gauss-Newton descent of a draft on a working set. An object keeps its memory, so one
/// serves many drafts without allocating.
///
/// Between calls, `form()` is that of the draft. `score` and `improve` also need the distances of
/// the present samples, so `project` must come first after any change to the set.
class Descent {
 public:
  Descent(const Corridor& corridor, Purpose purpose)
      : set(corridor, purpose), conditions(corridor) {}

  /// Begins work on the draft of `stretch`. A `penalty` counts in `score` and `improve`.
  void start(const Stretch& stretch, Penalty* penalty = nullptr);

  /// Solves for the control points by least squares, with the knots and parameters held.
  /// Returns false if the equations fail, or the constraints cannot be met.
  [[nodiscard]] bool settle(Draft& draft);

  /// Slides the samples to their feet, and measures them again.
  void project();

  /// Takes one step that lowers `loss`, and returns the new score. If there is no such step, it
  /// changes nothing and returns `before`.
  Score improve(Draft& draft, Loss loss, const Score& before, bool move_knots);

  /// Gives the sites of `stretch` their parameters on the present draft.
  void hand_back(Stretch& stretch);

  [[nodiscard]] Score score(Loss loss) const;
  [[nodiscard]] const PowerForm& form() const { return form_; }

  WorkingSet set;
  DraftConditions conditions;
  /// Whether each step that slides is followed by `correct`. Short steps do well without.
  bool corrects = true;

 private:
  /// Moving the knots changes the conditions. This moves the control points to meet them again.
  bool meet_conditions(Draft& draft, Objective objective);

  /// Good curves lie along a bent valley, and a step that slides far leaves it at a tangent. This
  /// second step, with the knots held, returns to its floor before the first is judged.
  void correct(Draft& draft, Objective objective, const Score& before);

  Penalty* penalty_ = nullptr;
  PowerForm form_;
  Step step_;
  Step correction_;
  Padded distances_;
  /// Rises after a step that went too far and falls after a good one.
  double damping_ = 1;

  Draft saved_draft_;
  Padded saved_parameters_;
};

}  // namespace batten
