#include "solve/unknowns.hpp"

#include <algorithm>

namespace batten {

void Unknowns::assign(const Draft& draft, bool move_knots) {
  const std::vector<double>& knots = draft.knot_values;
  const Range free_controls = draft.free_controls();
  controls_.swap(last_controls_);
  knots_.swap(last_knots_);
  controls_.assign(draft.knots().controls(), held);
  knots_.assign(knots.size(), held);
  has_knots_ = false;

  std::size_t count = 0;
  for (std::size_t i = 0; i < controls_.size(); ++i) {
    if (free_controls.contains(i)) {
      controls_[i] = count;
      count += draft.dimension;
    } else if (draft.periodic()) {
      controls_[i] = controls_[i - draft.spans()];
    }
    const std::size_t j = i + draft.degree / 2 + 1;
    if (move_knots && draft.is_movable(j)) {
      std::fill_n(&knots_[j], draft.knot_copies, count++);
      has_knots_ = true;
    }
  }
  // The steps of a descent all have the same.
  if (count == size() && controls_ == last_controls_ && knots_ == last_knots_) return;
  first_columns_.assign(count, held);
  find_first_columns(draft);
}

void Unknowns::move_controls(std::span<const double> step, double share, Draft& draft) const {
  for (std::size_t i = 0; i < controls_.size(); ++i) {
    for (std::size_t a = 0; controls_[i] != held && a < draft.dimension; ++a) {
      draft.control_values[i * draft.dimension + a] += share * step[controls_[i] + a];
    }
  }
}

void Unknowns::find_first_columns(const Draft& draft) {
  for (std::size_t span = 0; span < draft.spans(); ++span) {
    // A rule on convexity joins three control points, even on a polygon.
    const auto controls = std::span(controls_).subspan(
        span, std::min(std::max<std::size_t>(draft.degree + 1, 3), controls_.size() - span));
    const auto knots = std::span(knots_).subspan(span + 1, has_knots_ ? 2 * draft.degree : 0);
    std::size_t first = held;
    for (const std::size_t unknown : controls) first = std::min(first, unknown);
    for (const std::size_t unknown : knots) first = std::min(first, unknown);

    const auto reach = [&](std::size_t unknown) {
      first_columns_[unknown] = std::min(first_columns_[unknown], first);
    };
    for (const std::size_t unknown : controls) {
      for (std::size_t a = 0; unknown != held && a < draft.dimension; ++a) reach(unknown + a);
    }
    for (const std::size_t unknown : knots) {
      if (unknown != held) reach(unknown);
    }
  }
}

}  // namespace batten
