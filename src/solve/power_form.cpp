#include "solve/power_form.hpp"

#include "solve/span_lanes.hpp"

namespace batten {

void PowerForm::assign(const Draft& draft) {
  degree_ = draft.degree;
  dimension_ = draft.dimension;
  breaks_.assign(draft.breaks().begin(), draft.breaks().end());
  table_.reset(column(dimension_, 0), spans());
  vectorised(set_, degree_, dimension_, [&]<class S>(S) {
    for (std::size_t first = 0; first < spans(); first += Lanes::width) {
      const SpanLanes<S> lanes(draft, first);
      lanes.centre.store(table_[0] + first);
      lanes.scale.store(table_[1] + first);
      for (std::size_t a = 0; a < S::dimension(dimension_); ++a) {
        Polynomial<S> curve = lanes.shape(a, [](std::size_t, std::size_t, const auto&) {});
        curve[0] += lanes.origin[a];
        for (std::size_t m = 0; m < S::order; ++m) curve[m].store(table_[column(a, m)] + first);
      }
    }
  });
}

Vec PowerForm::at(std::size_t span, double u, std::size_t derivative) const {
  return {dimension_, [&](std::size_t axis) {
            double value = 0;
            for (std::size_t power = degree_ + 1; power-- > derivative;) {
              double term = coefficient(span, axis, power);
              for (std::size_t k = 0; k < derivative; ++k) term *= static_cast<double>(power - k);
              value = value * u + term;
            }
            return value;
          }};
}

}  // namespace batten
