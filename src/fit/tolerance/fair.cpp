#include "fit/tolerance/fair.hpp"

#include <algorithm>

#include "fit/optimise/chunks.hpp"
#include "fit/tolerance/fairer.hpp"
#include "fit/tolerance/hooks.hpp"

namespace batten {
namespace {

/// Longer windows hold fewer control points at their ends, but all of a window takes as many steps
/// as its worst place needs.
constexpr std::size_t window_spans = 20;

/// An odd number of windows, so that a staggered chunk ends in the middle of one.
constexpr std::size_t mending_spans = 7 * window_spans;

}  // namespace

void make_fair(const Corridor& corridor, unsigned threads, Stretch& stretch, Meter& meter) {
  const Draft& draft = stretch.draft;
  if (draft.degree == 1) return;
  meter.add_or_throw(0);
  if (draft.spans() <= window_spans) {
    Fairer(corridor).refit(stretch);
  } else {
    for_each_chunk(stretch, window_spans, false, threads, [&](Stretch& window) {
      meter.add_or_throw(0);
      Fairer(corridor).refit(window);
    });
  }
  // With given parameters the data sets the speed, and may well stop and turn.
  if (!corridor.sliding()) return;
  if (draft.spans() <= mending_spans) {
    mend_hooks(corridor, {0, draft.spans()}, stretch);
  } else {
    for_each_chunk(stretch, mending_spans, true, threads, [&](Stretch& chunk) {
      meter.add_or_throw(0);
      mend_hooks(corridor, {0, chunk.draft.spans()}, chunk);
    });
  }
  if (!draft.periodic()) return;
  // What lay at the seam could not move.
  const std::size_t spans = draft.spans();
  const std::size_t seam = spans - stretch.rotate(spans / 2, corridor.lap);
  mend_hooks(corridor, {seam - std::min(seam, draft.degree), std::min(seam + draft.degree, spans)},
             stretch);
}

}  // namespace batten
