#include "fit/noise/residuals.hpp"

#include <algorithm>

#include "solve/sample_blocks.hpp"
#include "solve/span_curve.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// The sites start near their feet, and each step squares the distance that is left.
constexpr int foot_steps = 2;

/// For each site of a stretch, `value(curve, u, index)` on the span that it lies in.
template <class Value>
Columns map_sites(const Stretch& stretch, const Value& value) {
  PowerForm form;
  form.assign(stretch.draft);
  Columns values(form.dimension(), stretch.sites());
  with_shape(form.degree(), form.dimension(), [&]<class S>(S) {
    for_each_span(form.breaks(), stretch.parameters, [&](std::size_t span, Range sites) {
      const SpanCurve<S> curve(form, span);
      for (std::size_t i = sites.first; i < sites.last; ++i)
        values.set_row(i, value(curve, curve.u_of(stretch.parameters[i]), i));
    });
  });
  return values;
}

}  // namespace

Columns fitted_points(const Stretch& stretch) {
  return map_sites(stretch, [](const auto& curve, double u, std::size_t) { return curve.at(u); });
}

Columns residuals_of(const Corridor& corridor, const Stretch& stretch, double slide) {
  const bool slides = corridor.sliding() && slide > 0;
  return map_sites(stretch, [&]<class S>(const SpanCurve<S>& curve, double u, std::size_t i) {
    const auto residual = corridor.site<S::fixed_dimension>(stretch.first_site + i) - curve.at(u);
    if (!slides) return residual;
    const auto tangent = unit(curve.template at<1>(u));
    return residual - std::clamp(dot(residual, tangent), -slide, slide) * tangent;
  });
}

void slide_to_feet(const Corridor& corridor, Stretch& stretch) {
  if (!corridor.sliding()) return;
  PowerForm form;
  form.assign(stretch.draft);
  const Knots knots = stretch.draft.knots();
  Padded moved;
  for (int step = 0; step < foot_steps; ++step) {
    step_to_feet(form, stretch.samples(corridor), moved);
    // No site may pass one that is held: an end, a corner, a pin or a tangent.
    const auto is_held = [&](std::size_t i) {
      const std::size_t site = stretch.first_site + i;
      return (!stretch.draft.periodic() && (i == 0 || i + 1 == stretch.sites())) ||
             corridor.is_anchor(site) ||
             std::ranges::binary_search(corridor.corners, site % corridor.lap);
    };
    double low = knots.start();
    for (std::size_t first = 0, last = 0; first < stretch.sites(); first = ++last) {
      while (last < stretch.sites() && !is_held(last)) ++last;
      const double high = last < stretch.sites() ? stretch.parameters[last] : knots.end();
      const auto free = std::span(moved).subspan(first, last - first);
      for (double& t : free) t = std::clamp(t, low, high);
      put_in_order(free, std::span(stretch.parameters).subspan(first, last - first));
      low = high;
    }
  }
}

}  // namespace batten
