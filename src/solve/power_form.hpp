#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solve/dispatch.hpp"
#include "solve/draft.hpp"
#include "solve/lanes.hpp"
#include "support/columns.hpp"

namespace batten {

/// The polynomial of one span, as a `PowerForm` keeps it: in one lane of a row of vectors.
class SpanForm {
 public:
  SpanForm() = default;
  explicit SpanForm(const double* lane) : lane_(lane) {}

  // The places in that row.
  static constexpr std::size_t of_centre = 0;
  static constexpr std::size_t of_scale = 1;
  static constexpr std::size_t of_half_width = 2;
  static constexpr std::size_t of_coefficient(std::size_t degree, std::size_t axis,
                                              std::size_t power) {
    return 3 + axis * (degree + 1) + power;
  }

  double operator[](std::size_t place) const { return lane_[place * Lanes::width]; }

  // For the first of four spans: another of them, and a value of each.
  [[nodiscard]] SpanForm beside(std::size_t k) const { return SpanForm(lane_ + k); }
  [[nodiscard]] Lanes lanes(std::size_t place) const {
    return Lanes::load(lane_ + place * Lanes::width);
  }

 private:
  const double* lane_;
};

/// A draft as one polynomial for each span, in a variable u that runs from -1 to 1 over that span.
/// This is the form that the vector loops and the certifier read. Empty spans hold no polynomial.
class PowerForm {
 public:
  explicit PowerForm(InstructionSet set = best_instruction_set()) : set_(set) {}

  void assign(const Draft& draft);

  /// Whether they have the same bits.
  bool operator==(const PowerForm& other) const;

  [[nodiscard]] InstructionSet instruction_set() const { return set_; }
  [[nodiscard]] std::size_t degree() const { return degree_; }
  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] std::size_t spans() const { return breaks_.size() - 1; }
  [[nodiscard]] std::span<const double> breaks() const { return breaks_; }
  [[nodiscard]] double left(std::size_t span) const { return breaks_[span]; }
  [[nodiscard]] double right(std::size_t span) const { return breaks_[span + 1]; }
  [[nodiscard]] bool empty(std::size_t span) const { return left(span) == right(span); }

  /// The last span is repeated to make up a whole four.
  SpanForm operator[](std::size_t span) const { return SpanForm(&table_[start_of(span)]); }

  [[nodiscard]] double centre(std::size_t span) const { return (*this)[span][SpanForm::of_centre]; }
  /// du/dt.
  [[nodiscard]] double scale(std::size_t span) const { return (*this)[span][SpanForm::of_scale]; }
  [[nodiscard]] double u_of(std::size_t span, double t) const {
    return (t - centre(span)) * scale(span);
  }
  [[nodiscard]] double t_of(std::size_t span, double u) const {
    return centre(span) + u / scale(span);
  }
  [[nodiscard]] double coefficient(std::size_t span, std::size_t axis, std::size_t power) const {
    return (*this)[span][SpanForm::of_coefficient(degree_, axis, power)];
  }
  [[nodiscard]] Vec coefficient(std::size_t span, std::size_t power) const {
    return {dimension_, [&](std::size_t axis) { return coefficient(span, axis, power); }};
  }

  /// The point at `u`, or its derivative with respect to u.
  [[nodiscard]] Vec at(std::size_t span, double u, std::size_t derivative = 0) const;

 private:
  [[nodiscard]] std::size_t start_of(std::size_t span) const {
    return (span - span % Lanes::width) * places_ + span % Lanes::width;
  }

  InstructionSet set_;
  std::size_t degree_ = 0;
  std::size_t dimension_ = 0;
  /// The vectors in the row of four spans.
  std::size_t places_ = 0;
  Padded breaks_;
  std::vector<double> table_;
};

}  // namespace batten
