#include "fit/noise/residuals.hpp"

#include <algorithm>

#include "support/ordering.hpp"

namespace batten {
namespace {

/// The sites start near their feet, and each step squares the distance that is left.
constexpr int foot_steps = 2;

/// The draft at each site, or its derivative up to a factor.
Columns draft_at_sites(const Stretch& stretch, std::size_t derivative) {
  PowerForm form;
  form.assign(stretch.draft);
  Columns values(form.dimension(), stretch.sites());
  Range sites;
  for (std::size_t span = 0; span < form.spans(); ++span) {
    sites = form.within(span, stretch.parameters, sites.last);
    for (std::size_t i = sites.first; i < sites.last; ++i)
      values.set_row(i, form.at(span, form.u_of(span, stretch.parameters[i]), derivative));
  }
  return values;
}

}  // namespace

Columns fitted_points(const Stretch& stretch) { return draft_at_sites(stretch, 0); }

Columns residuals_of(const Corridor& corridor, const Stretch& stretch, double slide) {
  Columns residuals = fitted_points(stretch);
  for (std::size_t a = 0; a < corridor.dimension(); ++a) {
    for (std::size_t i = 0; i < stretch.sites(); ++i)
      residuals[a][i] = corridor.sites[a][stretch.first_site + i] - residuals[a][i];
  }
  if (!corridor.sliding()) return residuals;
  const Columns velocities = draft_at_sites(stretch, 1);
  for (std::size_t i = 0; i < stretch.sites(); ++i) {
    const Vec tangent = unit(velocities.row(i));
    const Vec residual = residuals.row(i);
    residuals.set_row(i, residual - std::clamp(dot(residual, tangent), -slide, slide) * tangent);
  }
  return residuals;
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
