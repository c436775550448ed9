#pragma once

#include <cstddef>

#include "solve/power_form.hpp"
#include "support/vec.hpp"

namespace batten {

/// One span of a power form whose `Shape` is `S`, for loops that evaluate it many times.
template <class S>
class SpanCurve {
 public:
  using Point = Vector<S::fixed_dimension>;

  SpanCurve(const PowerForm& form, std::size_t span)
      : form_(form[span]), dimension_(form.dimension()) {}

  [[nodiscard]] double u_of(double t) const {
    return (t - form_[SpanForm::of_centre]) * form_[SpanForm::of_scale];
  }

  [[nodiscard]] Point coefficient(std::size_t power) const {
    return {dimension_,
            [&](std::size_t a) { return form_[SpanForm::of_coefficient(S::degree, a, power)]; }};
  }

  /// The point at `u`, or its derivative with respect to u.
  template <std::size_t Derivative = 0>
  [[nodiscard]] Point at(double u) const {
    Point value(dimension_);
    for (std::size_t power = S::order; power-- > Derivative;) {
      double factor = 1;
      for (std::size_t k = power - Derivative + 1; k <= power; ++k)
        factor *= static_cast<double>(k);
      value = power == S::degree ? factor * coefficient(power)
                                 : u * value + factor * coefficient(power);
    }
    return value;
  }

 private:
  SpanForm form_;
  std::size_t dimension_;
};

}  // namespace batten
