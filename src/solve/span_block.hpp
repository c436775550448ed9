#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "solve/lanes.hpp"
#include "solve/skyline.hpp"
#include "solve/unknowns.hpp"

namespace batten {

/// The slots of all that shapes one span, in the order in which `Unknowns` numbers them.
struct SpanSlots {
  std::size_t degree;
  std::size_t dimension;

  [[nodiscard]] std::size_t size() const { return (degree + 1) * dimension + 2 * degree; }
  /// Of the first coordinate of one of its `degree + 1` control points.
  [[nodiscard]] std::size_t of_control(std::size_t k) const {
    return k * dimension + std::min(k + degree / 2, 2 * degree);
  }
  /// Of one of its `2 degree` knots.
  [[nodiscard]] std::size_t of_knot(std::size_t j) const {
    return j + dimension * std::min(j + 1 - std::min(j + 1, degree / 2), degree + 1);
  }
};

/// What four neighbouring spans add to the normal equations, one in each lane. The values for slots
/// that a lane holds are never read.
class SpanBlock {
 public:
  void reset(SpanSlots slots);

  /// The same for either order of the slots.
  Lanes& entry(std::size_t one, std::size_t other) {
    const std::size_t row = std::max(one, other);
    return entries_[row * (row + 1) / 2 + std::min(one, other)];
  }
  Lanes& pull(std::size_t slot) { return pulls_[slot]; }

  /// Adds the spans from `first` on. `breaks` are the ends of all the spans.
  void add_to(const Unknowns& unknowns, std::span<const double> breaks, std::size_t first,
              Skyline& matrix, std::span<double> right_side);

 private:
  struct Free {
    std::size_t slot;
    std::size_t unknown;
  };

  /// The slots of a span that are not held, in order.
  std::span<const Free> free_slots(const Unknowns& unknowns, std::size_t span);

  SpanSlots slots_{};
  std::vector<Lanes> entries_;
  std::vector<Lanes> pulls_;
  std::vector<Free> free_;
};

}  // namespace batten
