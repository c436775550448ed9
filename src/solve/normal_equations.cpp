#include "solve/normal_equations.hpp"

#include <algorithm>
#include <array>

namespace batten {
namespace {

struct FreeSlot {
  std::size_t slot;
  std::size_t unknown;
};
using FreeSlots = std::array<FreeSlot, SpanSlots{max_degree, max_dimension}.size()>;

/// The slots of a span that are not held, in order.
std::span<const FreeSlot> free_slots(SpanSlots slots, const Unknowns& unknowns, std::size_t span,
                                     FreeSlots& room) {
  FreeSlot* next = room.data();
  for (std::size_t k = 0; k <= slots.degree; ++k) {
    const std::size_t control = unknowns.of_control(span + k);
    for (std::size_t a = 0; control != Unknowns::held && a < unknowns.axes(); ++a)
      *next++ = {slots.of_control(k, a), control + a};
    const std::size_t knot = unknowns.of_knot(slots.knot_after(span + k));
    if (k < slots.knots() && knot != Unknowns::held) *next++ = {slots.of_knot(k), knot};
  }
  return {room.data(), next};
}

void add_entries(const Lanes* block, std::size_t lane, std::span<const FreeSlot> free,
                 Skyline& matrix) {
  bool in_order = true;
  for (std::size_t p = 0; p < free.size(); ++p) {
    const auto [slot, i] = free[p];
    const Lanes* entries = block + SpanSlots::entry(slot, 0);
    in_order = in_order && (p == 0 || free[p - 1].unknown < i);
    if (in_order) {
      double* row = &matrix(i, i) - i;
      for (const FreeSlot& column : free.first(p + 1))
        row[column.unknown] += entries[column.slot][lane];
      continue;
    }
    // Two slots may be one unknown: the knots of a pair, or the two ends of a short ring. Their
    // entry and its mirror image then both fall on the diagonal.
    for (const auto [other, j] : free.first(p + 1)) {
      matrix(std::max(i, j), std::min(i, j)) +=
          (i == j && other != slot ? 2 : 1) * entries[other][lane];
    }
  }
}

}  // namespace

void NormalEquations::assemble(const StepTerms& terms, const Unknowns& unknowns) {
  const Knots knots = terms.draft.knots();
  const SpanSlots slots{knots.degree, terms.draft.dimension};
  const std::size_t sides = slots.dimension / unknowns.axes();
  matrix.reset(unknowns.first_columns());
  right_side.assign(sides * unknowns.size(), 0);
  FreeSlots room;
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    const std::size_t lane = span % Lanes::width;
    if (lane == 0) assemble_block(terms, span, block);
    if (knots.width(span) == 0) continue;
    const std::span<const FreeSlot> free = free_slots(slots, unknowns, span, room);
    add_entries(block.data(), lane, free, matrix);
    for (std::size_t side = 0; side < sides; ++side) {
      for (const auto [slot, i] : free)
        right_side[side * unknowns.size() + i] += block[slots.pull(slot + side)][lane];
    }
  }
}

}  // namespace batten
