#include "fit/certify/peaks.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "interpolate/fairness.hpp"
#include "solve/span_curve.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

constexpr std::size_t probes = 25;

/// At a hook, the curvature is this many times any in the far half of its span, which one that
/// changes evenly never is. At a spike it is so many times that of the points.
constexpr double peak_ratio = 4;
/// Kept up over its span, either would turn the curve by at least this many radians.
constexpr double least_turn = 0.3;

/// An end span whose speed falls this many times is faking a knot, and is allowed a lower ratio.
constexpr double hard_braking = 5;
constexpr double braking_ratio = 1.4;

/// A spike needs the speed to fall below this share of that in the middle of the span.
constexpr double slow = 0.5;

/// Points that turn by more than 115 degrees leave the curve no choice but to all but stop.
constexpr double hairpin_cosine = -0.42;

/// A cheap test that clears most spans: the speed stays up, and the acceleration is too small for
/// a near-cusp.
bool plainly_gentle(const PowerForm& form, std::size_t span) {
  const Vec middle = form.coefficient(span, 1);
  const double speed = norm(middle);
  double least_speed = speed;
  double acceleration = 0;
  for (std::size_t m = 2; m <= form.degree(); ++m) {
    const Vec term = static_cast<double>(m) * form.coefficient(span, m);
    const double along = dot(term, middle) / speed;
    // The term goes with u^(m - 1), so for odd m it never changes sign.
    least_speed -= m % 2 == 0 ? std::abs(along) : std::max(0.0, -along);
    acceleration += static_cast<double>(m - 1) * norm(term);
  }
  return least_speed > slow * speed && acceleration < cusp_curvature * square(least_speed);
}

/// Whether the points themselves double back in a span, or at the site on either side of it.
bool holds_hairpin(const Corridor& corridor, const Stretch& stretch, const PowerForm& form,
                   std::size_t span) {
  const std::size_t first =
      std::max<std::size_t>(count_below(stretch.parameters, form.left(span)), 2) - 1;
  const std::size_t last = count_below(stretch.parameters, form.right(span));
  for (std::size_t i = first; i <= last && i + 1 < stretch.sites(); ++i) {
    const std::size_t site = stretch.first_site + i;
    const Vec in = corridor.site(site) - corridor.site(site - 1);
    const Vec out = corridor.site(site + 1) - corridor.site(site);
    if (dot(in, out) < hairpin_cosine * norm(in) * norm(out)) return true;
  }
  return false;
}

/// The most that the corridor bends at the two sites on each side of parameter `t`.
double curvature_of_points(const Corridor& corridor, const Stretch& stretch, double t) {
  const std::size_t next = count_below(stretch.parameters, t);
  if (stretch.sites() < 3) return HUGE_VAL;
  double largest = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    const std::size_t site =
        stretch.first_site + std::clamp<std::size_t>(next + k, 3, stretch.sites()) - 2;
    const Vec in = corridor.site(site) - corridor.site(site - 1);
    const Vec out = corridor.site(site + 1) - corridor.site(site);
    const double turn = angle(in, out);
    // An arc of radius r that rounds the turn passes about r turn^2 / 8 inside it.
    const double room = std::min(corridor.gap_radii[site - 1], corridor.gap_radii[site]);
    largest = std::max({largest, 2 * turn / (norm(in) + norm(out)), square(turn) / (8 * room)});
  }
  return largest;
}

}  // namespace

double peak_in(const Corridor& corridor, const Stretch& stretch, const PowerForm& form,
               std::size_t span) {
  const bool starts = span == 0 && stretch.draft.head == End::pinned;
  const bool ends = span + 1 == form.spans() && stretch.draft.tail == End::pinned;
  if (form.empty(span)) return 0;
  if (!starts && !ends &&
      (plainly_gentle(form, span) || holds_hairpin(corridor, stretch, form, span)))
    return 0;

  const auto u_of = [](std::size_t k) { return 2 * static_cast<double>(k) / (probes - 1) - 1; };
  std::array<double, probes> curvatures{};
  std::array<double, probes> speeds{};
  with_shape(form.degree(), form.dimension(), [&]<class S>(S) {
    const SpanCurve<S> curve(form, span);
    for (std::size_t k = 0; k < probes; ++k) {
      const auto velocity = curve.template at<1>(u_of(k));
      curvatures[k] = norm(curvature_vector(velocity, curve.template at<2>(u_of(k))));
      speeds[k] = norm(velocity);
    }
  });
  const auto top =
      static_cast<std::size_t>(std::ranges::max_element(curvatures) - curvatures.begin());
  const double peak = curvatures[top];
  if (peak > cusp_curvature) return peak;
  if (peak * distance(form.at(span, -1), form.at(span, 1)) < least_turn) return 0;

  // A lone span has another end in its far half, which may have a hook too.
  const std::size_t far = starts && ends ? probes / 6 : probes / 2;
  const auto towers_over = [&](std::size_t first) {
    return peak > peak_ratio * std::ranges::max(std::span(curvatures).subspan(first, far + 1));
  };
  const bool hook = (starts && top <= probes / 4 && towers_over(probes / 2)) ||
                    (ends && top >= probes - 1 - probes / 4 && towers_over(probes / 2 - far));
  const double ratio = peak / curvature_of_points(corridor, stretch, form.t_of(span, u_of(top)));
  const auto [slowest, fastest] = std::ranges::minmax(speeds);
  const bool brakes = (starts || ends) && fastest > hard_braking * slowest;
  const bool too_high =
      ratio > peak_ratio || (hook && ratio > 1) || (brakes && ratio > braking_ratio);
  return too_high ? peak : 0;
}

}  // namespace batten
