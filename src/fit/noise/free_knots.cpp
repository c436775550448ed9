#include "fit/noise/free_knots.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fit/noise/grow_to_noise.hpp"
#include "fit/optimise/pieces.hpp"
#include "fit/squares/knot_editor.hpp"
#include "points/noise.hpp"
#include "support/effort.hpp"

namespace batten {
namespace {

/// The criterion's price is the logarithm of the rows, in variances. With few rows that is less
/// than chance gains by the choice of a knot.
constexpr double least_price = 4;
/// Where sites slide, what moves the curve along itself fits no noise. In the plane that is about
/// one of the three degrees of freedom of a knot and its control point.
constexpr double sliding_freedom = 2.0 / 3;
/// Shares of the criterion's price. The knots that matter least go first, so that the others can
/// take their places. Between rounds, knots come cheaply and go at half price, which moves them.
constexpr double first_pruning = 0.25;
constexpr double trial_enriching = 0.3;
constexpr double trial_pruning = 0.5;
/// The rounds of such edits, for each effort.
constexpr int fast_rounds = 1;
constexpr int default_rounds = 2;
constexpr int best_rounds = 8;
/// With more spans than this, only the best effort takes the time for later rounds and deep edits.
constexpr std::size_t many_spans = 150;
constexpr Depth hasty_edits{3, 5e-3};
constexpr Depth hasty_settling{8, 2e-3};
/// A ring is pruned from this many seams, so that each knot is well away from one of them.
constexpr int ring_seams = 3;
constexpr Depth first_slide{2, 1e-2};
constexpr Depth settling{30, 1e-4};

void set_ends(End end, Stretch& stretch) { stretch.draft.head = stretch.draft.tail = end; }

}  // namespace

Stretch noisy_stretch(const Corridor& corridor, const FitOptions& options) {
  Stretch stretch = whole_stretch(corridor, corridor.corners, options.degree);
  if (!corridor.closed && !corridor.constraints.any() && !options.polyline)
    set_ends(End::loose, stretch);
  return stretch;
}

KnotChoice::KnotChoice(const Corridor& corridor, const FitOptions& options, double variance,
                       double rows, Meter& meter)
    : corridor_(corridor),
      options_(options),
      meter_(meter),
      fitter_(corridor),
      least_variance_(variance),
      price_in_variances_(
          std::max(std::log(rows * static_cast<double>(noisy_dimensions(corridor))), least_price)) {
  const Stretch start = noisy_stretch(corridor_, options_);
  holds_ends_ = corridor_.sliding() && start.draft.head == End::loose;
  SquaresFit fit = grow_to_noise(fitter_, start, start.draft.copy_breaks(), variance, meter_);
  fit = with_ends_held(fitter_.confine(std::move(fit), {}));
  if (corridor_.sliding()) fit = settled(std::move(fit), first_slide);
  KnotEditor editor = editor_of(std::move(fit));
  prune(editor, first_pruning * price_in_variances_ * variance);
  pruned_ = with_ends_held(with_ends_loose(std::move(editor).finish()));
}

FreeKnots KnotChoice::rough() {
  KnotEditor editor = editor_of(pruned_);
  prune(editor, price_in_variances_ * std::max(least_variance_, variance_of(editor)));
  const double freedom = freedom_of(editor);
  const double variance = variance_of(editor);
  return {std::move(editor).finish(), freedom, variance};
}

FreeKnots KnotChoice::best() {
  KnotEditor editor = editor_of(pruned_);
  edit(editor);
  const double freedom = freedom_of(editor);
  const double variance = variance_of(editor);
  const Depth depth = is_hasty(pruned_) ? hasty_settling : settling;
  SquaresFit fit = settled(fitter_.confine(std::move(editor).finish(), depth), depth);
  return {with_ends_loose(std::move(fit)), freedom, variance};
}

bool KnotChoice::is_hasty(const SquaresFit& fit) const {
  return fit.by_span.size() > many_spans && options_.effort != Effort::best;
}

KnotEditor KnotChoice::editor_of(SquaresFit fit) {
  const Depth depth = is_hasty(fit) ? hasty_edits : KnotEditor::usual_depth;
  return {fitter_, std::move(fit), meter_, depth};
}

double KnotChoice::freedom_of(const KnotEditor& editor) const {
  return editor.freedom() * (corridor_.sliding() ? sliding_freedom : 1);
}

double KnotChoice::variance_of(const KnotEditor& editor) const {
  const auto count =
      static_cast<double>(corridor_.site_of_row.size() * noisy_dimensions(corridor_));
  // A fit that uses more than half of the residuals says little about their variance.
  return (editor.total() + corridor_.scatter) / std::max(count - freedom_of(editor), count / 2);
}

void KnotChoice::prune(KnotEditor& editor, double price) const {
  const bool ring = corridor_.closed && (corridor_.corners.empty() || corridor_.is_function());
  for (double before = HUGE_VAL; editor.freedom() < before;) {
    before = editor.freedom();
    for (int side = 0; side < (ring ? ring_seams : 1); ++side) {
      editor.turn();
      editor.prune(price);
    }
  }
}

void KnotChoice::edit(KnotEditor& editor) {
  // Curves have their corners already, and the user's own must stay where they are.
  const bool edits_corners = corridor_.is_function() && options_.corners &&
                             options_.corner_rows.empty() && options_.degree > 1;
  const int rounds = is_hasty(pruned_)
                         ? fast_rounds
                         : by_effort(options_.effort, fast_rounds, default_rounds, best_rounds);
  double price = price_in_variances_ * least_variance_;
  for (int round = 0; round < rounds; ++round) {
    if (edits_corners) editor.sharpen(price);
    price = price_in_variances_ * std::max(least_variance_, variance_of(editor));
    prune(editor, price);
    if (edits_corners) editor.soften(price);
    editor.enrich(round + 1 < rounds ? trial_enriching * price : price);
    if (round + 1 < rounds) prune(editor, trial_pruning * price);
    meter_.add_or_throw(1.0 / rounds);
  }
  // The last knots may have made a crowd.
  if (edits_corners) editor.sharpen(price);
}

SquaresFit KnotChoice::with_ends_held(SquaresFit fit) const {
  if (holds_ends_) set_ends(End::pinned, fit.stretch);
  return fit;
}

SquaresFit KnotChoice::with_ends_loose(SquaresFit fit) {
  if (!holds_ends_) return fit;
  set_ends(End::loose, fit.stretch);
  return settled(std::move(fit), {});
}

SquaresFit KnotChoice::settled(SquaresFit fit, const Depth& depth) {
  SquaresFit polished = fitter_.confine(fitter_.polish(fit.stretch, fit.typical_error(), depth),
                                        depth, SquaresFitter::brief_stiffenings);
  const bool sound = polished.as_sound_as(fit) && polished.strays.size() <= fit.strays.size();
  return sound ? std::move(polished) : std::move(fit);
}

}  // namespace batten
