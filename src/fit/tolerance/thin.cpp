#include "fit/tolerance/thin.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "fit/certify/certifier.hpp"
#include "fit/certify/flaws.hpp"
#include "fit/optimise/descent.hpp"
#include "fit/tolerance/even_breaks.hpp"
#include "spline/knot_vectors.hpp"

namespace batten {
namespace {

/// On short or sparse data this gains nothing over windows.
constexpr std::size_t least_knots = 80;
constexpr std::size_t dense_sites_per_span = 12;

/// The first try keeps this share of the spans, and more of those near an end, which cannot move.
constexpr double first_share = 0.42;
constexpr double graded_spans = 4;
constexpr int first_steps = 3;

/// The second spreads them by the errors of the first. Its steps bring those down from this aim.
constexpr double second_aim = 2;
constexpr int second_steps = 6;

/// Then failing spans are split. For a few rounds a near miss is left to the steps alone.
constexpr int mending_rounds = 10;
constexpr int mending_steps = 2;
constexpr int lenient_rounds = 3;
constexpr double lenient_miss = 1.3;

class Thinner {
 public:
  Thinner(const Corridor& corridor, Stretch start)
      : trial(std::move(start)),
        corridor_(corridor),
        descent_(corridor, Purpose::prune),
        certifier_(corridor) {
    guide_.assign(trial.draft);
  }

  /// Turns each span beside a free knot into as many as it `needs`, and optimises.
  bool respace(std::span<const double> needs, int steps) {
    const Range free = trial.draft.free_knots();
    const double count = std::ceil(std::accumulate(needs.begin(), needs.end(), 0.0));
    const std::vector<double> breaks =
        equal_shares(std::span(trial.draft.knot_values).subspan(free.first - 1, free.size() + 2),
                     needs, static_cast<std::size_t>(count));
    if (has_empty_span(breaks)) return false;
    trial.replace_knots(free, {breaks.begin() + 1, breaks.end() - 1});
    descent_.start(trial);
    descent_.set.choose(trial, guide_);
    if (!descent_.settle(trial.draft)) return false;
    optimise({}, steps);
    return true;
  }

  [[nodiscard]] std::vector<double> needs() {
    const std::vector<double> errors = descent_.set.worst_by_span(guide_);
    const Range free = trial.draft.free_knots();
    // Sliding parameters make the error fall faster with the width than held ones do.
    return needs_of(std::span(errors).subspan(free.first - 1 - trial.draft.degree, free.size() + 1),
                    second_aim, trial.draft.degree + 2);
  }

  /// Returns whether the trial keeps the promise in the end.
  bool mend() {
    for (int round = 0;; ++round) {
      const std::span<const Breach> breaches = certifier_.check(guide_, trial.samples(corridor_));
      trial.note_errors(certifier_.squared_distances(), corridor_);
      if (breaches.empty() || round == mending_rounds) return breaches.empty();
      split_worst_spans(breaches, round < lenient_rounds ? lenient_miss : 0);
      descent_.start(trial);
      descent_.set.choose(trial, descent_.form());
      optimise({.sharpness = 1}, mending_steps);
    }
  }

  Stretch trial;

 private:
  void optimise(Loss loss, int steps) {
    descent_.project();
    Score score = descent_.score(loss);
    for (int step = 0; step < steps; ++step)
      score = descent_.improve(trial.draft, loss, score, true);
    descent_.hand_back(trial);
    guide_ = descent_.form();
  }

  /// Splits each span that is worse than `least` and than its neighbours. A span that is held
  /// passes its breaches to the nearest that is not.
  void split_worst_spans(std::span<const Breach> breaches, double least) {
    const std::vector<double>& knots = trial.draft.knot_values;
    const Range free = trial.draft.free_knots();
    std::vector<double> worst(knots.size());  // For the span before each knot.
    for (const Breach& breach : breaches) {
      const std::size_t knot =
          std::clamp(breach.span + trial.draft.degree + 1, free.first, free.last);
      worst[knot] = std::max(worst[knot], breach.ratio);
    }
    for (std::size_t knot = free.last; knot >= free.first; --knot) {
      const double middle = std::midpoint(knots[knot - 1], knots[knot]);
      if (worst[knot] > std::max(least, worst[knot + 1]) && worst[knot] >= worst[knot - 1] &&
          knots[knot - 1] < middle && middle < knots[knot])
        trial.insert_knot(knot, middle);
    }
  }

  const Corridor& corridor_;
  Descent descent_;
  Certifier certifier_;
  /// The curve as the last optimisation left it.
  PowerForm guide_;
};

std::size_t flaws_of(const Corridor& corridor, const Stretch& stretch) {
  PowerForm form;
  form.assign(stretch.draft);
  return count_flaws(corridor, stretch, form);
}

}  // namespace

bool thin(const Corridor& corridor, Stretch& stretch) {
  const std::size_t knots = stretch.draft.free_knots().size();
  const std::size_t spans = stretch.draft.spans();
  if (!corridor.sliding() || corridor.constraints.any() || stretch.draft.degree == 1 ||
      stretch.draft.knot_copies > 1 || knots < least_knots ||
      stretch.sites() < dense_sites_per_span * spans)
    return false;
  std::vector<double> shares;
  for (std::size_t k = 0; k <= knots; ++k) {
    const auto from_end = static_cast<double>(std::min(k, knots - k));
    shares.push_back(std::lerp(1.0, first_share, std::min(1.0, from_end / graded_spans)));
  }
  Thinner thinner(corridor, stretch);
  if (!thinner.respace(shares, first_steps) || !thinner.respace(thinner.needs(), second_steps) ||
      !thinner.mend() || thinner.trial.draft.spans() >= spans ||
      flaws_of(corridor, thinner.trial) > flaws_of(corridor, stretch))
    return false;
  stretch = std::move(thinner.trial);
  return true;
}

}  // namespace batten
