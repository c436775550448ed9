#include "fit/tolerance/hooks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fit/certify/peaks.hpp"
#include "fit/tolerance/fairer.hpp"

namespace batten {
namespace {

/// How much more fairness weighs around a peak.
constexpr double urgency = 5;

/// A knot is well spent if it leaves no more than this share of the peak.
constexpr double knot_gain = 0.5;

/// A leg at an end is too short below this share of the two legs there.
constexpr double least_end_leg = 0.1;

/// A span this many times as wide as its neighbour overrules it.
constexpr double far_wider = 10;

/// A peak gets one knot, or this many if it is a near-cusp or its span has such a neighbour.
constexpr int most_knots_at_peak = 2;

/// The spans on each side that are refitted, beyond `degree`.
constexpr std::size_t mending_reach = 2;

/// Where hardly a peak yields, it is the points that are rough. A stretch may have so many peaks
/// that do not, and so many more for each that does.
constexpr int first_patience = 8;
constexpr int patience_per_success = 3;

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

/// If the control polygon all but lacks its first or last leg in `span`, lays that along the next.
/// Small steps cannot do so, since a short leg swings the curvature wildly.
bool pull_out_leg(std::size_t span, Draft& draft) {
  const auto pull_out = [&](std::size_t end, std::size_t next, std::size_t third) {
    const Vec place = lerp(draft.control(end), draft.control(third), least_end_leg);
    if (distance(draft.control(end), draft.control(next)) >= distance(draft.control(end), place))
      return false;
    draft.set_control(next, place);
    return true;
  };
  const std::size_t last = draft.knots().controls() - 1;
  const Range free = draft.free_controls();
  return (span == 0 && draft.head == End::pinned && free.contains(1) && pull_out(0, 1, 2)) ||
         (span + 1 == draft.spans() && draft.tail == End::pinned && free.contains(last - 1) &&
          pull_out(last, last - 1, last - 2));
}

class Mender {
 public:
  explicit Mender(const Corridor& corridor) : corridor_(corridor), fairer_(corridor) {}

  /// Lowers the peak in a span of `window`. Returns whether it changed anything.
  bool mend(Peak peak, Stretch& window) {
    from_ = window.draft.knots().left(peak.span);
    to_ = window.draft.knots().right(peak.span);
    const double first = peak.curvature;
    // Refits the trial, and keeps it if no more than `share` of the peak is left.
    const auto attempt = [&](double share) {
      if (!fairer_.refit(trial_, urgency)) return;
      if (const Peak left = worst_peak(); left.curvature < share * peak.curvature) {
        peak = left;
        window = trial_;
      }
    };
    trial_ = window;
    attempt(1);
    if (peak.curvature == 0) return true;
    if (Stretch other = window; pull_out_leg(peak.span, other.draft)) {
      trial_ = std::move(other);
      attempt(1);
      trial_ = window;
    }
    // A chain of Béziers is wanted for its few segments, and its curvature jumps in any case.
    int allowed = window.draft.knot_copies > 1 ? 0 : 1;
    for (int knots = 0; peak.curvature > 0; ++knots) {
      const Peak worst = worst_peak();
      const std::size_t span = span_to_split(trial_.draft, worst.span);
      if ((span != worst.span && allowed > 0) || worst.curvature > cusp_curvature)
        allowed = most_knots_at_peak;
      if (knots >= allowed || !trial_.split_span(span)) break;
      attempt(std::pow(knot_gain, static_cast<double>(trial_.draft.spans() - window.draft.spans()) /
                                      static_cast<double>(window.draft.knot_copies)));
    }
    return peak.curvature < first;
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
  const std::size_t side = draft.degree + draft.knot_copies * mending_reach;
  Mender mender(corridor);
  PowerForm form;
  form.assign(draft);
  Stretch window;
  // From the back, so that a new knot does not renumber the spans that are still to come.
  int patience = first_patience;
  for (std::size_t span = spans.last; span-- > spans.first && patience > 0;) {
    const double peak = peak_in(corridor, stretch, form, span);
    if (peak == 0) continue;
    const Range around{span - std::min(span, side), std::min(span + 1 + side, draft.spans())};
    stretch.cut(around, window);
    const bool mended = mender.mend({peak, span - around.first}, window);
    patience += mended ? patience_per_success : -1;
    if (!mended) continue;
    stretch.paste(around, window);
    form.assign(draft);
  }
}

}  // namespace batten
