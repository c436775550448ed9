#pragma once

#include <cstddef>
#include <vector>

#include "solve/objective.hpp"
#include "solve/power_form.hpp"
#include "solve/sample_blocks.hpp"

namespace batten {

/// All that the normal equations need to know about the samples, span by span.
///
/// To second order, moving the curve by the vector d at a sample changes its loss by a multiple of
/// d' W d - 2 g' d. On a span, d is a polynomial in u. So the samples of the span matter only
/// through the sums of W u^m up to twice the degree, and of g u^m up to the degree.
class Moments {
 public:
  void accumulate(const PowerForm& form, const Objective& objective);

  /// Whether W is a multiple of the identity, as in least squares on held samples. There are then
  /// sums for W(0, 0) alone.
  [[nodiscard]] bool isotropic() const { return isotropic_; }

  /// The sums of four spans from `first` on, in the columns below.
  [[nodiscard]] const Lanes* of(std::size_t first) const {
    return &table_[first / Lanes::width * columns_];
  }

  // Where those of g(a) u^m and of W(a, b) u^m start, with m = 0.
  static constexpr std::size_t pull_column(std::size_t degree, std::size_t a) {
    return a * (degree + 1);
  }
  static constexpr std::size_t stiffness_column(std::size_t degree, std::size_t dimension,
                                                std::size_t a, std::size_t b) {
    const std::size_t pair = a > b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a;
    return pull_column(degree, dimension) + pair * (2 * degree + 1);
  }

 private:
  template <class S>
  void accumulate_batch(const PowerForm& form, Objective objective, const SampleBatch& batch);

  bool isotropic_ = false;
  std::size_t columns_ = 0;
  std::vector<Lanes> table_;
  /// A row of zeros, and then a row for each span of a batch, with its sums still in four parts.
  std::vector<Lanes> sums_;
};

}  // namespace batten
