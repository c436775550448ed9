#include "fit/tolerance/joint_fit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fit/certify/flaws.hpp"

namespace batten {
namespace {

constexpr int max_mending_rounds = 20;

/// A round takes so many steps, or ends with one that leaves more than that share of the error.
constexpr int mending_steps = 3;
constexpr double stalled_rate = 0.93;

/// Below this error the loss is sharpened, and the certifier has the say instead of the samples.
constexpr double close_error = 2;

/// An error below this is left to the steps alone. That falls by so much with each round, to 1.
constexpr double first_lenience = 2;
constexpr double lenience_fall = 0.88;

/// A failing span is left whole if its neighbour is this many times worse.
constexpr double worse_neighbour = 1.1;

}  // namespace

JointFit::JointFit(const Corridor& corridor, Stretch start)
    : trial(std::move(start)),
      corridor_(corridor),
      descent_(corridor, Purpose::prune),
      certifier_(corridor, Certifier::Detail::worst_site_of_span) {
  curve_.assign(trial.draft);
}

bool JointFit::suits(const Corridor& corridor, const Draft& draft) {
  return corridor.sliding() && !corridor.constraints.any() && draft.degree > 1 &&
         draft.knot_copies == 1 && !draft.periodic();
}

bool JointFit::refit(int steps) {
  descent_.start(trial);
  descent_.set.choose(trial, curve_);
  if (!descent_.settle(trial.draft)) return false;
  optimise({}, steps);
  return true;
}

void JointFit::optimise(Loss loss, int steps) {
  descent_.project();
  Score score = descent_.score(loss);
  for (int step = 0; step < steps && score.worst > 1; ++step) {
    const Score before = std::exchange(score, descent_.improve(trial.draft, loss, score, true));
    if (loss.error_ratio(score.loss, before.loss) > stalled_rate) break;
  }
  descent_.hand_back(trial);
  curve_ = descent_.form();
}

bool JointFit::mend(std::size_t most_spans) {
  double lenience = first_lenience;
  for (int round = 0; trial.draft.spans() <= most_spans; ++round, lenience *= lenience_fall) {
    std::vector<double> worst = errors();
    if (std::ranges::max(worst) < close_error) {
      const std::span<const Breach> breaches = certifier_.check(curve_, trial.samples(corridor_));
      trial.note_errors(certifier_.squared_distances(), corridor_);
      if (breaches.empty()) return true;
      std::ranges::fill(worst, 0);
      for (const Breach& breach : breaches)
        worst[breach.span] = std::max(worst[breach.span], breach.ratio);
    }
    if (round == max_mending_rounds) break;
    split_worst_spans(worst, std::max(lenience, 1.0));
    descent_.start(trial);
    descent_.set.choose(trial, descent_.form());
    optimise({.sharpness = std::ranges::max(worst) < close_error ? 1 : 0}, mending_steps);
  }
  return false;
}

// A span that is held passes its error to the nearest that is not.
void JointFit::split_worst_spans(const std::vector<double>& errors, double least) {
  const std::size_t degree = trial.draft.degree;
  const Range free = trial.draft.free_knots();
  std::vector<double> before_knot(trial.draft.knot_values.size());
  for (std::size_t span = 0; span < errors.size(); ++span) {
    double& error = before_knot[std::clamp(span + degree + 1, free.first, free.last)];
    error = std::max(error, errors[span]);
  }
  for (std::size_t knot = free.last; knot >= free.first; --knot) {
    const double beside = std::max(before_knot[knot - 1], before_knot[knot + 1]);
    if (before_knot[knot] >= std::max(least, beside / worse_neighbour))
      trial.split_span(knot - degree - 1);
  }
}

std::size_t JointFit::flaws() const { return count_flaws(corridor_, trial, curve_); }

}  // namespace batten
