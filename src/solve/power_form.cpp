#include "solve/power_form.hpp"

#include <algorithm>
#include <cstring>

#include "solve/span_lanes.hpp"
#include "support/room.hpp"

namespace batten {

void PowerForm::assign(const Draft& draft) {
  degree_ = draft.degree;
  dimension_ = draft.dimension;
  places_ = SpanForm::of_coefficient(degree_, dimension_, 0);
  breaks_.assign(draft.breaks());
  resize_roomily(table_, Lanes::needed_for(spans()) * Lanes::width * places_);
  vectorised(set_, degree_, dimension_, [&]<class S>(S) {
    for (std::size_t first = 0, count = spans(); first < count; first += Lanes::width) {
      const SpanLanes<S> lanes(draft, first);
      const auto store = [row = &table_[start_of(first)]](std::size_t place, const Lanes& values) {
        values.store(row + place * Lanes::width);
      };
      store(SpanForm::of_centre, lanes.centre);
      store(SpanForm::of_scale, lanes.scale);
      store(SpanForm::of_half_width, lanes.half_width);
      for (std::size_t a = 0; a < S::dimension(dimension_); ++a) {
        Polynomial<S> curve = lanes.shape(a);
        curve[0] += lanes.origin[a];
        for (std::size_t m = 0; m < S::order; ++m)
          store(SpanForm::of_coefficient(S::degree, a, m), curve[m]);
      }
    }
  });
}

bool PowerForm::operator==(const PowerForm& other) const {
  return table_.size() == other.table_.size() && std::ranges::equal(breaks(), other.breaks()) &&
         std::memcmp(table_.data(), other.table_.data(), table_.size() * sizeof(double)) == 0;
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
