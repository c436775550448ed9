#include "fit/tolerance/prune.hpp"

#include <algorithm>
#include <vector>

#include "fit/optimise/chunks.hpp"
#include "fit/optimise/pieces.hpp"
#include "fit/tolerance/thin.hpp"

namespace batten {
namespace {

/// Longer chunks have fewer ends, which need another round; shorter ones share out better.
constexpr std::size_t chunk_spans = 120;

/// Each round cuts the chunks elsewhere, to reach the knots that lay near their ends before.
constexpr std::size_t rounds = 3;

/// A periodic stretch this short has no room for chunks, and is turned for each attempt instead.
constexpr std::size_t small_ring_spans = 40;

/// A chunk that was thinned is nearly done, and gets a quick sweep.
constexpr Budget after_thinning{.reach = 1, .steps = 20, .patience = 1, .revisit = 0};

/// Most of the knots of a seed go without a struggle, and narrow windows are enough for those.
/// Taking them first also spreads the slack, which leaves fewer knots in the end.
constexpr Budget easy_knots{
    .reach = 0, .steps = 3, .patience = 1, .revisit = 0, .hopeless = 10, .corrects = false};

/// The knots that have a whole window around them, or a clamped end within it.
Range removable_knots(const Draft& draft, const Budget& budget) {
  Range knots = draft.free_knots();
  if (draft.head == End::joined) knots.first += budget.reach;
  if (draft.tail == End::joined) knots.last -= std::min(knots.last, budget.reach);
  return knots;
}

/// Passes along a stretch until every knot has been tried.
void sweep(const Corridor& corridor, const Budget& budget, Stretch& stretch) {
  Remover remover(corridor, budget);
  for (bool again = true; again;) {
    again = false;
    for (std::size_t knot = removable_knots(stretch.draft, budget).first;
         knot < removable_knots(stretch.draft, budget).last; ++knot) {
      if (stretch.tried[knot] != 0 || !remover.try_remove(stretch, knot)) continue;
      // Passing over the next two knots thins them evenly. That takes fewer attempts than using up
      // all the slack in one place.
      ++knot;
      again = true;
    }
  }
}

void first_sweep(const Corridor& corridor, const Budget& budget, Stretch& chunk) {
  if (budget.thins) {
    if (thin(corridor, chunk)) return sweep(corridor, after_thinning, chunk);
    sweep(corridor, easy_knots, chunk);
    chunk.reopen({0, chunk.tried.size()});
  }
  sweep(corridor, budget, chunk);
}

void sweep_chunks(const Corridor& corridor, const Budget& budget, unsigned threads,
                  std::size_t round, Stretch& stretch, Meter& meter) {
  for_each_chunk(stretch, chunk_spans, round % 2 == 1 && !stretch.draft.periodic(), threads,
                 [&](Stretch& chunk) {
                   (round == 0 ? first_sweep : sweep)(corridor, budget, chunk);
                   meter.add_or_throw(round == 0 ? static_cast<double>(chunk.sites()) : 0);
                 });
}

/// Tries the knots of a periodic stretch, each with the seam turned to the far side.
void sweep_ring(const Corridor& corridor, const Budget& budget, Stretch& ring) {
  Remover remover(corridor, budget);
  const std::size_t degree = ring.draft.degree;
  // A knot is free only if `degree` spans lie between it and the seam on each side.
  const std::size_t least = std::max(least_periodic_spans(degree), 2 * degree - 1);
  while (ring.draft.spans() > least) {
    const std::size_t spans = ring.draft.spans();
    std::size_t next = spans / 2 + 1;
    while (ring.tried[next % spans + degree] != 0) {
      if (++next > spans / 2 + spans) return;
    }
    const std::size_t seam = ring.rotate((next - spans / 2) % spans, corridor.lap);
    remover.try_remove(ring, (next + spans - seam) % spans + degree);
  }
}

}  // namespace

void prune(const Corridor& corridor, const Budget& budget, unsigned threads, Stretch& stretch,
           Meter& meter) {
  const bool periodic = stretch.draft.periodic();
  for (std::size_t round = 0; round < rounds; ++round) {
    const std::size_t spans = stretch.draft.spans();
    if (periodic && spans <= small_ring_spans) return sweep_ring(corridor, budget, stretch);
    if (periodic && round > 0) stretch.rotate(std::min(spans, chunk_spans) / 2, corridor.lap);
    sweep_chunks(corridor, budget, threads, round, stretch, meter);
    if (!periodic && round == 0 && spans <= chunk_spans) return;
  }
}

}  // namespace batten
