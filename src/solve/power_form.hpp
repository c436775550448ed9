#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solve/dispatch.hpp"
#include "solve/draft.hpp"
#include "support/columns.hpp"

namespace batten {

/// A draft as one polynomial for each span, in a variable u that runs from -1 to 1 over that span.
/// This is the form that the vector loops and the certifier read. Empty spans hold no polynomial.
class PowerForm {
 public:
  explicit PowerForm(InstructionSet set = best_instruction_set()) : set_(set) {}

  void assign(const Draft& draft);

  /// Whether they have the same bits.
  bool operator==(const PowerForm& other) const {
    return breaks_ == other.breaks_ && table_ == other.table_;
  }

  [[nodiscard]] InstructionSet instruction_set() const { return set_; }
  [[nodiscard]] std::size_t degree() const { return degree_; }
  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] std::size_t spans() const { return breaks_.size() - 1; }
  [[nodiscard]] std::span<const double> breaks() const { return breaks_; }
  [[nodiscard]] double left(std::size_t span) const { return breaks_[span]; }
  [[nodiscard]] double right(std::size_t span) const { return breaks_[span + 1]; }
  [[nodiscard]] bool empty(std::size_t span) const { return left(span) == right(span); }

  [[nodiscard]] double centre(std::size_t span) const { return table_[0][span]; }
  /// du/dt.
  [[nodiscard]] double scale(std::size_t span) const { return table_[1][span]; }
  [[nodiscard]] double u_of(std::size_t span, double t) const {
    return (t - centre(span)) * scale(span);
  }
  [[nodiscard]] double t_of(std::size_t span, double u) const {
    return centre(span) + u / scale(span);
  }
  [[nodiscard]] double coefficient(std::size_t span, std::size_t axis, std::size_t power) const {
    return table_[column(axis, power)][span];
  }
  [[nodiscard]] Vec coefficient(std::size_t span, std::size_t power) const {
    return {dimension_, [&](std::size_t axis) { return coefficient(span, axis, power); }};
  }

  // The same for all spans in a row, followed by padding. Those of the next power are `stride` on,
  // and after them come the next axis's.
  [[nodiscard]] std::size_t stride() const { return table_.stride(); }
  [[nodiscard]] const double* centres() const { return table_[0]; }
  [[nodiscard]] const double* scales() const { return table_[1]; }
  [[nodiscard]] const double* coefficients(std::size_t axis, std::size_t power) const {
    return table_[column(axis, power)];
  }

  double* coefficients(std::size_t axis, std::size_t power) { return table_[column(axis, power)]; }

  /// The point at `u`, or its derivative with respect to u.
  [[nodiscard]] Vec at(std::size_t span, double u, std::size_t derivative = 0) const;

  /// Which of the ordered `parameters` fall in `span`, given the first that may.
  [[nodiscard]] Range within(std::size_t span, std::span<const double> parameters,
                             std::size_t first) const {
    // The last span that is not empty takes the end of the range too.
    if (right(span) == breaks_.back()) return {first, parameters.size()};
    constexpr std::size_t stride = 16;
    std::size_t last = first;
    while (last + stride < parameters.size() && parameters[last + stride] < right(span)) {
      last += stride;
    }
    while (last < parameters.size() && parameters[last] < right(span)) ++last;
    return {first, last};
  }

 private:
  [[nodiscard]] std::size_t column(std::size_t axis, std::size_t power) const {
    return 2 + axis * (degree_ + 1) + power;
  }

  InstructionSet set_;
  std::size_t degree_ = 0;
  std::size_t dimension_ = 0;
  std::vector<double> breaks_;
  Columns table_;
};

}  // namespace batten
