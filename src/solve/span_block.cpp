#include "solve/span_block.hpp"

namespace batten {

void SpanBlock::reset(SpanSlots slots) {
  slots_ = slots;
  entries_.resize(slots.size() * (slots.size() + 1) / 2);
  pulls_.resize(slots.size());
  free_.resize(slots.size());
}

inline std::span<const SpanBlock::Free> SpanBlock::free_slots(const Unknowns& unknowns,
                                                              std::size_t span) {
  const std::size_t knots = unknowns.has_knots() ? 2 * slots_.degree : 0;
  Free* next = free_.data();
  std::size_t knot = 0;
  const auto add_knots_before = [&](std::size_t slot) {
    for (; knot < knots && slots_.of_knot(knot) < slot; ++knot) {
      const std::size_t unknown = unknowns.of_knot(span + 1 + knot);
      if (unknown != Unknowns::held) *next++ = {slots_.of_knot(knot), unknown};
    }
  };
  for (std::size_t k = 0; k <= slots_.degree; ++k) {
    const std::size_t slot = slots_.of_control(k);
    add_knots_before(slot);
    const std::size_t unknown = unknowns.of_control(span + k);
    for (std::size_t a = 0; unknown != Unknowns::held && a < slots_.dimension; ++a)
      *next++ = {slot + a, unknown + a};
  }
  add_knots_before(slots_.size());
  return {free_.data(), next};
}

// It is not compiled again for each kernel.
[[gnu::noinline]] void SpanBlock::add_to(const Unknowns& unknowns, std::span<const double> breaks,
                                         std::size_t first, Skyline& matrix,
                                         std::span<double> right_side) {
  for (std::size_t lane = 0; lane < Lanes::width && first + lane + 1 < breaks.size(); ++lane) {
    if (breaks[first + lane] == breaks[first + lane + 1]) continue;
    const std::span<const Free> free = free_slots(unknowns, first + lane);
    bool in_order = true;
    for (std::size_t p = 0; p < free.size(); ++p) {
      const auto [slot, i] = free[p];
      right_side[i] += pulls_[slot][lane];
      const Lanes* entries = &entries_[slot * (slot + 1) / 2];
      in_order = in_order && (p == 0 || free[p - 1].unknown < i);
      if (in_order) {
        double* row = &matrix(i, i) - i;
        for (const Free& column : free.first(p + 1))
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
}

}  // namespace batten
