#include "fit/tolerance/hooks.hpp"

#include <algorithm>

#include "fit/certify/peaks.hpp"
#include "fit/tolerance/fairer.hpp"

namespace batten {
namespace {

/// How much more fairness weighs around a peak.
constexpr double urgency = 5;

/// A knot is well spent if it leaves no more than this share of the peak.
constexpr double knot_gain = 0.5;

constexpr double far_wider = 10;

/// A peak gets one knot, or this many if it is a near-cusp or its span has such a neighbour.
constexpr int most_knots = 2;

/// The spans on each side that are refitted, beyond `degree`.
constexpr std::size_t reach = 2;

struct Peak {
  double curvature = 0;
  std::size_t span = 0;
};

/// The span of a peak, or else one beside it that is far wider. That one then sets the speed at
/// their knot, which the narrow span has to brake for.
std::size_t span_to_split(const Draft& draft, std::size_t span) {
  const Knots knots = draft.knots();
  for (const std::size_t beside : {span - draft.knot_copies, span + draft.knot_copies}) {
    if (beside < knots.spans() && knots.width(beside) > far_wider * knots.width(span))
      return beside;
  }
  return span;
}

class Mender {
 public:
  explicit Mender(const Corridor& corridor) : corridor_(corridor), fairer_(corridor) {}

  /// Lowers the peak in a span of `window`. Returns whether it changed anything.
  bool mend(Peak peak, Stretch& window) {
    from_ = window.draft.knots().left(peak.span);
    to_ = window.draft.knots().right(peak.span);
    bool changed = false;
    double limit = peak.curvature;
    trial_ = window;
    // A chain of Béziers is wanted for its few segments, and its curvature jumps in any case.
    int allowed = window.draft.knot_copies > 1 ? 0 : 1;
    for (int knots = 0;; ++knots) {
      const bool refitted = fairer_.refit(trial_, urgency);
      peak = worst_peak();
      if (refitted && peak.curvature < limit) {
        window = trial_;
        changed = true;
        limit = peak.curvature;
      }
      const std::size_t span = span_to_split(trial_.draft, peak.span);
      if ((span != peak.span && allowed > 0) || peak.curvature > cusp_curvature)
        allowed = most_knots;
      if (peak.curvature == 0 || knots >= allowed || !trial_.split_span(span)) return changed;
      limit *= knot_gain;
    }
  }

 private:
  /// Of the trial, in the spans that overlap the one that is being mended.
  Peak worst_peak() {
    form_.assign(trial_.draft);
    Peak worst;
    for (std::size_t span = 0; span < form_.spans(); ++span) {
      if (form_.right(span) <= from_ || form_.left(span) >= to_) continue;
      const double peak = peak_in(corridor_, trial_, form_, span);
      if (peak > worst.curvature) worst = {peak, span};
    }
    return worst;
  }

  const Corridor& corridor_;
  Fairer fairer_;
  Stretch trial_;
  PowerForm form_;
  double from_ = 0;
  double to_ = 0;
};

}  // namespace

void mend_hooks(const Corridor& corridor, Range spans, Stretch& stretch) {
  const Draft& draft = stretch.draft;
  const std::size_t side = draft.degree + draft.knot_copies * reach;
  Mender mender(corridor);
  PowerForm form;
  form.assign(draft);
  Stretch window;
  // From the back, so that a new knot does not renumber the spans that are still to come.
  for (std::size_t span = spans.last; span-- > spans.first;) {
    const double peak = peak_in(corridor, stretch, form, span);
    if (peak == 0) continue;
    const Range around{span - std::min(span, side), std::min(span + 1 + side, draft.spans())};
    stretch.cut(around, window);
    if (!mender.mend({peak, span - around.first}, window)) continue;
    stretch.paste(around, window);
    form.assign(draft);
  }
}

}  // namespace batten
