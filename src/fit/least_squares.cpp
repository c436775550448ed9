#include "fit/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "fit/fairness.hpp"
#include "fit/seed.hpp"

namespace batten {
namespace {

/// A failed step raises the damping, so the next may succeed. This many in a row end the descent.
constexpr int max_stalls = 3;

}  // namespace

SquaresFit SquaresFitter::refit(const SquaresFit& start, const std::vector<double>& breaks,
                                int steps, double least_gain) {
  SquaresFit fit{start.stretch};
  Draft& draft = fit.stretch.draft;
  lay_on_polyline(corridor_, breaks, fit.stretch);
  descent_.start(draft);
  const double typical_error = std::sqrt(start.total / static_cast<double>(start.stretch.sites()));
  descent_.set.choose(fit.stretch, descent_.form(), std::max(typical_error, corridor_.margin));
  std::ignore = descent_.settle(draft);

  if (steps > 0) {
    descent_.project();
    Score score = descent_.score({});
    for (int stalls = 0; steps > 0 && stalls < max_stalls && score.loss > 0; --steps) {
      const double before = score.loss;
      score = descent_.improve(draft, {}, score, draft.degree > 1 || !corridor_.sliding());
      stalls = score.loss == before ? stalls + 1 : 0;
      if (stalls == 0 && before - score.loss < least_gain * before) break;
    }
    descent_.set.hand_back(descent_.form(), fit.stretch);
  }
  measure(fit);
  return fit;
}

void SquaresFitter::measure(SquaresFit& fit) {
  const PowerForm& form = descent_.form();
  const Stretch& stretch = fit.stretch;
  squared_distances(form, stretch.samples(corridor_), distances_);
  fit.by_span.assign(form.spans(), 0);
  Range range;
  for (std::size_t span = 0; span < form.spans(); ++span) {
    range = form.within(span, stretch.parameters, range.last);
    for (std::size_t i = range.first; i < range.last; ++i) {
      fit.by_span[span] += corridor_.weights[stretch.first_site + i] * distances_[i];
    }
    fit.total += fit.by_span[span];
  }
  fit.flaws = count_flaws(corridor_, stretch, form);
}

}  // namespace batten
