#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "solve/draft.hpp"
#include "solve/knot_moves.hpp"
#include "solve/lanes.hpp"
#include "solve/moments.hpp"
#include "solve/penalty.hpp"

namespace batten {

/// The slots of all that moves one span: the coordinates of each control point, with a knot between
/// each and the next. Those of the next span are the same, one `stride` on.
struct SpanSlots {
  std::size_t degree;
  std::size_t dimension;

  /// Both ends of the span are among them, which takes one more on a polygon.
  [[nodiscard]] constexpr std::size_t knots() const { return std::max<std::size_t>(degree, 2); }
  [[nodiscard]] constexpr std::size_t stride() const { return dimension + 1; }
  [[nodiscard]] constexpr std::size_t size() const { return (degree + 1) * dimension + knots(); }
  [[nodiscard]] constexpr std::size_t of_control(std::size_t k, std::size_t axis) const {
    return k * stride() + axis;
  }
  [[nodiscard]] constexpr std::size_t of_knot(std::size_t k) const {
    return k * stride() + dimension;
  }
  /// The index in the draft of the knot that follows a control point.
  [[nodiscard]] constexpr std::size_t knot_after(std::size_t control) const {
    return control + degree / 2 + 1;
  }

  // Where the values of a block are.
  static constexpr std::size_t entry(std::size_t one, std::size_t other) {
    const std::size_t row = std::max(one, other);
    return row * (row + 1) / 2 + std::min(one, other);
  }
  [[nodiscard]] constexpr std::size_t pull(std::size_t slot) const { return entry(size(), slot); }
  [[nodiscard]] constexpr std::size_t values() const { return pull(size()); }
};

/// What the normal equations of a step are made from.
struct StepTerms {
  const Draft& draft;
  const Moments& moments;
  InstructionSet instruction_set;
  /// Null if the knots are held.
  const KnotMoves* knots = nullptr;
  const CoefficientCosts* costs = nullptr;

  /// Whether each axis has equations of its own, and all with the same matrix.
  [[nodiscard]] bool parts_axes() const {
    return moments.isotropic() && knots == nullptr && costs == nullptr;
  }
};

/// Writes what four spans from `first` on add to the normal equations, one in each lane, at the
/// places that `SpanSlots` gives. The lane of an empty span is not finite.
void assemble_block(const StepTerms& terms, std::size_t first, std::vector<Lanes>& block);

}  // namespace batten
