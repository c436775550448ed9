#include "fit/tolerance/perturb.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "fit/optimise/chunks.hpp"
#include "fit/optimise/pieces.hpp"
#include "fit/tolerance/removal.hpp"
#include "support/ordering.hpp"
#include "support/random.hpp"

namespace batten {
namespace {

/// A short curve gets more passes, up to this many perturbations: they are quick there, and each
/// control point is a larger share of it.
constexpr std::size_t least_perturbations = 300;
constexpr std::size_t least_passes = 5;

/// One new knot mostly leads back to where it began, and three cost more than they find. A pair
/// counts as two.
constexpr std::size_t new_knots = 2;
/// A new knot lies within this share of its span from the middle.
constexpr double scatter = 0.15;
/// The old knots this near to a new one are tried.
constexpr std::size_t neighbours = 2;

/// Many narrow attempts find more than a few wide ones.
constexpr Budget budget{.reach = 1, .steps = 60, .patience = 15, .revisit = 2};
constexpr std::size_t perturbing_spans = 60;

class Perturber {
 public:
  Perturber(const Corridor& corridor, std::size_t seed)
      : remover_(corridor, budget), random_(seed) {}

  /// Leaves `stretch` with no more spans than it had, and no fewer than `least`.
  void perturb_at(std::size_t span, std::size_t least, Stretch& stretch) {
    if (stretch.draft.knot_copies > 1 && stretch.draft.knots().width(span) == 0) return;
    const std::size_t side =
        stretch.draft.degree + stretch.draft.knot_copies * (budget.reach + neighbours);
    const Range spans{span - std::min(span, side),
                      std::min(span + 1 + side, stretch.draft.spans())};
    stretch.cut(spans, trial_);
    add_knots(span - spans.first);
    prune_in_order();
    const std::size_t left = trial_.draft.spans();
    if (left <= spans.size() && stretch.draft.spans() - spans.size() + left >= least)
      stretch.paste(spans, trial_);
  }

 private:
  /// Splits `span` and others near it, and marks only the old knots around them as untried.
  void add_knots(std::size_t span) {
    const std::vector<double>& knots = trial_.draft.knot_values;
    std::vector<std::uint8_t>& tried = trial_.tried;
    std::ranges::fill(tried, 1);
    added_.clear();
    const std::size_t copies = trial_.draft.knot_copies;
    for (std::size_t k = 0; k < (copies > 1 ? 1 : new_knots); ++k) {
      const std::size_t knot = span + trial_.draft.degree + (k == 0 ? 1 : random_.below(k + 3));
      const Range free = trial_.draft.free_knots();
      if (knot < free.first || knot > free.last) continue;
      const double share = 0.5 + scatter * (2 * random_.uniform() - 1);
      const double t = std::lerp(knots[knot - 1], knots[knot], share);
      if (!(t > knots[knot - 1] && t < knots[knot])) continue;
      for (std::size_t copy = 0; copy < copies; ++copy) trial_.insert_knot(knot + copy, t);
      trial_.reopen({knot - std::min(knot, copies * neighbours), knot + copies * (neighbours + 1)});
      added_.push_back(t);
    }
    for (const double t : added_) tried[count_below(knots, t)] = 1;
  }

  /// Going from the first knot on leaves the slack ahead, where the next perturbation can add to
  /// it.
  void prune_in_order() {
    const std::size_t first = trial_.draft.free_knots().first;
    for (std::size_t knot = first; knot < trial_.draft.free_knots().last;) {
      const bool removed = trial_.tried[knot] == 0 && remover_.try_remove(trial_, knot);
      knot = removed ? first : knot + 1;
    }
  }

  Remover remover_;
  Random random_;
  Stretch trial_;
  std::vector<double> added_;
};

}  // namespace

std::size_t perturbing_passes(const Corridor& corridor, std::size_t spans) {
  // With given parameters there are few local minima, and one pass finds nearly all there is.
  return corridor.sliding() ? std::max(least_passes, least_perturbations / spans) : 1;
}

void perturb(const Corridor& corridor, std::size_t passes, unsigned threads, Stretch& stretch,
             Meter& meter, double work) {
  const bool ring = stretch.draft.periodic();
  const std::size_t least = ring ? least_periodic_spans(stretch.draft.degree) : 1;
  const double work_per_site = work / static_cast<double>(passes * stretch.sites());
  for (std::size_t pass = 0; pass < passes; ++pass) {
    // The knots near a seam or a cut are held, so both keep moving.
    if (ring) stretch.rotate((2 * stretch.draft.spans() + 2) / 5, corridor.lap);
    for_each_chunk(stretch, perturbing_spans, pass % 2 == 1 && !ring, threads, [&](Stretch& chunk) {
      Perturber perturber(corridor, chunk.first_site * passes + pass);
      for (std::size_t span = 0; span < chunk.draft.spans() && chunk.draft.spans() > least;
           ++span) {
        meter.add_or_throw(0);
        perturber.perturb_at(span, least, chunk);
      }
      meter.add_or_throw(work_per_site * static_cast<double>(chunk.sites()));
    });
  }
}

}  // namespace batten
