#pragma once

#include <cstddef>

#include "solve/objective.hpp"
#include "solve/power_form.hpp"
#include "support/columns.hpp"

namespace batten {

/// All that the normal equations need to know about the samples, span by span.
///
/// To second order, moving the curve by the vector d at a sample changes its loss by a multiple of
/// d' W d - 2 g' d. On a span, d is a polynomial in u. So the samples of the span matter only
/// through the sums of W u^m up to twice the degree, and of g u^m up to the degree.
class Moments {
 public:
  void accumulate(const PowerForm& form, const Objective& objective);

  /// The sums of W(a, b) u^power, one for each span.
  [[nodiscard]] const double* stiffness(std::size_t a, std::size_t b, std::size_t power) const {
    return table_[stiffness_column(degree_, dimension_, a, b) + power];
  }
  /// The sums of g(a) u^power, one for each span.
  [[nodiscard]] const double* pull(std::size_t a, std::size_t power) const {
    return table_[pull_column(degree_, a) + power];
  }

 private:
  static constexpr std::size_t pull_column(std::size_t degree, std::size_t a) {
    return a * (degree + 1);
  }
  static constexpr std::size_t stiffness_column(std::size_t degree, std::size_t dimension,
                                                std::size_t a, std::size_t b) {
    const std::size_t pair = a > b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a;
    return pull_column(degree, dimension) + pair * (2 * degree + 1);
  }
  static constexpr std::size_t column_count(std::size_t degree, std::size_t dimension) {
    return stiffness_column(degree, dimension, dimension, 0);
  }

  template <class S>
  void accumulate_span(const PowerForm& form, const Objective& objective, std::size_t span,
                       Range range);

  std::size_t degree_ = 0;
  std::size_t dimension_ = 0;
  Columns table_;
};

}  // namespace batten
