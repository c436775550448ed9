#include "solve/unknowns.hpp"

#include <algorithm>

#include "solve/span_block.hpp"

namespace batten {

void Unknowns::assign(const Draft& draft, bool move_knots, Axes axes) {
  const std::vector<double>& knots = draft.knot_values;
  const Range free_controls = draft.free_controls();
  controls_.swap(last_controls_);
  knots_.swap(last_knots_);
  controls_.assign(draft.knots().controls(), held);
  knots_.assign(knots.size(), held);
  dimension_ = draft.dimension;
  axes_ = axes == Axes::apart ? 1 : dimension_;
  const SpanSlots slots{draft.degree, dimension_};

  std::size_t count = 0;
  for (std::size_t i = 0; i < controls_.size(); ++i) {
    if (free_controls.contains(i)) {
      controls_[i] = count;
      count += axes_;
    } else if (draft.periodic()) {
      controls_[i] = controls_[i - draft.spans()];
    }
    const std::size_t j = slots.knot_after(i);
    if (move_knots && draft.is_movable(j)) std::fill_n(&knots_[j], draft.knot_copies, count++);
  }
  // The steps of a descent all have the same.
  if (count == size() && controls_ == last_controls_ && knots_ == last_knots_) return;
  first_columns_.assign(count, held);
  find_first_columns(draft);
}

void Unknowns::spread(std::span<const double> solution, Moves& moves) const {
  const std::size_t axis_stride = axes_ < dimension_ ? size() : 1;
  for (std::size_t i = 0; i < controls_.size(); ++i) {
    for (std::size_t a = 0; controls_[i] != held && a < dimension_; ++a)
      moves.controls[i * dimension_ + a] += solution[controls_[i] + a * axis_stride];
  }
  for (std::size_t j = 0; j < moves.knots.size(); ++j) {
    if (knots_[j] != held) moves.knots[j] += solution[knots_[j]];
  }
}

void Unknowns::find_first_columns(const Draft& draft) {
  const SpanSlots slots{draft.degree, dimension_};
  for (std::size_t span = 0; span < draft.spans(); ++span) {
    // A rule on convexity joins three control points, even on a polygon.
    const auto controls = std::span(controls_).subspan(
        span, std::min(std::max<std::size_t>(draft.degree + 1, 3), controls_.size() - span));
    const auto knots = std::span(knots_).subspan(slots.knot_after(span), slots.knots());
    std::size_t first = held;
    for (const std::size_t unknown : controls) first = std::min(first, unknown);
    for (const std::size_t unknown : knots) first = std::min(first, unknown);

    const auto reach = [&](std::size_t unknown) {
      first_columns_[unknown] = std::min(first_columns_[unknown], first);
    };
    for (const std::size_t unknown : controls) {
      for (std::size_t a = 0; unknown != held && a < axes_; ++a) reach(unknown + a);
    }
    for (const std::size_t unknown : knots) {
      if (unknown != held) reach(unknown);
    }
  }
}

}  // namespace batten
