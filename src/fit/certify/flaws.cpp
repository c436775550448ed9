#include "fit/certify/flaws.hpp"

#include <algorithm>
#include <limits>

#include "points/stations.hpp"
#include "solve/span_curve.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// The least forward speed, as a share of the typical speed on the span.
constexpr double least_speed = 0.1;
constexpr double least_corner_speed = 0.3;

/// The data's heading is taken over this many tolerances, which is more than its jitter.
constexpr double heading_reach = 3;

/// A span shorter than this many tolerances could run backwards from end to end and stay inside.
constexpr double short_span = 4;

/// A tangent points backwards if its cosine with the heading of the data is below this.
constexpr double backward = -0.8;

constexpr int probes_per_span = 12;

/// A racing span can break the promise, so no saving in other flaws may pay for one.
constexpr std::size_t racing_weight = 1000;

/// Whether the speed along the span's middle tangent stays high: the usual case, and a cheap test.
template <class S>
bool plainly_forward(const SpanCurve<S>& curve) {
  const auto middle = curve.coefficient(1);
  const double squared_speed = dot(middle, middle);
  double loss = 0;
  for (std::size_t m = 2; m <= S::degree; ++m) {
    const double term = static_cast<double>(m) * dot(curve.coefficient(m), middle);
    // The term goes with u^(m - 1), so for odd m it never changes sign.
    loss += m % 2 == 0 ? std::abs(term) : std::max(0.0, -term);
  }
  return 4 * squared_speed > square(short_span) && loss < (1 - 2 * least_speed) * squared_speed;
}

/// Whether the curve all but stops at a corner or an end. Its tangent there then says nothing about
/// the points, and least squares would make a hook of it to reach one of them.
bool stalls_at_corner(const Stretch& stretch, const PowerForm& form, std::size_t span) {
  const Draft& draft = stretch.draft;
  const double speed = distance(form.at(span, -1), form.at(span, 1)) / 2;
  const auto stalls = [&](std::size_t knot, double u) {
    return draft.repeats(knot) && norm(form.at(span, u, 1)) < least_corner_speed * speed;
  };
  return stalls(span + draft.degree, -1) || stalls(span + draft.degree + 1, 1);
}

/// Whether the corner at the end of a span juts out: the curve runs farther to it from the sites on
/// both sides than those are apart, and than their noise explains. Least squares does not see such
/// a spike, nor the loop in it.
bool juts_at_corner(const Corridor& corridor, const Stretch& stretch, const PowerForm& form,
                    std::size_t span) {
  const Knots knots = stretch.draft.knots();
  if (!stretch.draft.repeats(span + knots.degree + 1)) return false;
  const std::size_t next = count_below(stretch.parameters, knots.right(span));
  if (next == 0 || next == stretch.sites()) return false;
  double run = HUGE_VAL;
  double misses = 0;
  for (const std::size_t index : {next - 1, next}) {
    const double t = stretch.parameters[index];
    const std::size_t own = knots.span_at(t);
    const Vec foot = form.at(own, form.u_of(own, t));
    run = std::min(run, distance(foot, form.at(span, 1)));
    misses += distance(foot, corridor.site(stretch.first_site + index));
  }
  const std::size_t site = stretch.first_site + next;
  return run > corridor.stations[site] - corridor.stations[site - 1] + misses;
}

/// Whether `velocity` leads on from `point`, which answers to `gap`. Where the data turns, either
/// of its headings will do, and the more it turns the slower the curve may be.
template <std::size_t D>
bool leads_on(const Corridor& corridor, std::size_t gap, const Vector<D>& point,
              const Vector<D>& velocity, double typical_speed) {
  const SegmentIn<D> segment = corridor.gap<D>(gap);
  const double share = segment.share_nearest(point);
  const double station =
      corridor.stations[gap] + share * (corridor.stations[gap + 1] - corridor.stations[gap]);
  const Vector<D> here = segment.at(share);
  const Vector<D> in = unit(here - point_at_station<D>(corridor, station - heading_reach, gap));
  if (dot(velocity, in) >= least_speed * typical_speed) return true;
  const Vector<D> out = unit(point_at_station<D>(corridor, station + heading_reach, gap) - here);
  // From 1 on a straight run to -1/2 where the data turns right back.
  const double demand = 0.25 + 0.75 * dot(in, out);
  const double forward = std::max(dot(velocity, in), dot(velocity, out));
  return forward >= least_speed * typical_speed * demand;
}

/// Whether the curve sets off against its data from a pinned end in this span. At a corner
/// `leads_on` would take the heading of the other arm too, which may point the opposite way.
bool backs_out_of_end(const Corridor& corridor, const Stretch& stretch, const PowerForm& form,
                      std::size_t span) {
  const auto backs_out = [&](End end, std::size_t site, double u) {
    if (end != End::pinned) return false;
    const Vec inward =
        unit(point_at_station(corridor, corridor.stations[site] - u * heading_reach, site) -
             corridor.site(site));
    return -u * dot(unit(form.at(span, u, 1)), inward) < backward;
  };
  return (span == 0 && backs_out(stretch.draft.head, stretch.first_site, -1)) ||
         (span + 1 == form.spans() &&
          backs_out(stretch.draft.tail, stretch.first_site + stretch.sites() - 1, 1));
}

/// Turning a ring and scaling to 0..1 round the parameters. These spans are so fast that the points
/// would then move by more than the margin. The faster one is, the more it counts.
template <class S>
std::size_t count_racing_spans(const Corridor& corridor, const PowerForm& form) {
  const std::vector<double>& t = corridor.first_parameters();
  const double rounding =
      std::numeric_limits<double>::epsilon() * (t.back() - t.front()) / corridor.margin;
  std::size_t racing = 0;
  for (std::size_t span = 0; span < form.spans(); ++span) {
    if (form.empty(span)) continue;
    double squared_speed = 0;
    for (std::size_t m = 1; m <= S::degree; ++m) {
      const auto term = SpanCurve<S>(form, span).coefficient(m);
      squared_speed += static_cast<double>(m * m) * dot(term, term);
    }
    const double excess = squared_speed * square(2 * form.scale(span) * rounding);
    if (excess > 1) racing += static_cast<std::size_t>(1 + std::log2(std::min(excess, 1e100)));
  }
  return racing;
}

/// Whether the curve goes against its data anywhere in a span. `next` is a guess at its first site.
template <class S>
bool turns_back(const Corridor& corridor, const Stretch& stretch, const PowerForm& form,
                std::size_t span, std::size_t& next) {
  const SpanCurve<S> curve(form, span);
  const double typical_speed =
      (distance(curve.at(-1), curve.at(0)) + distance(curve.at(0), curve.at(1))) / 2;
  const double half_width = (form.right(span) - form.left(span)) / 2;
  for (int k = 0; k <= probes_per_span; ++k) {
    const double u = k * (2.0 / probes_per_span) - 1;
    next = count_up_to(stretch.parameters, form.centre(span) + u * half_width, next);
    const std::size_t gap =
        std::clamp<std::size_t>(stretch.first_site + next, 1, corridor.size() - 1) - 1;
    if (!leads_on(corridor, gap, curve.at(u), curve.template at<1>(u), typical_speed)) return true;
  }
  return false;
}

}  // namespace

std::size_t count_flaws(const Corridor& corridor, const Stretch& stretch, const PowerForm& form) {
  if (!corridor.sliding() && !corridor.closed) return 0;
  std::size_t flaws = 0;
  with_shape(form.degree(), form.dimension(), [&]<class S>(S) {
    flaws = racing_weight * count_racing_spans<S>(corridor, form);
    // With given parameters the data sets the speed, pauses included.
    for (std::size_t span = 0, next = 0; corridor.sliding() && span < form.spans(); ++span) {
      if (form.empty(span)) continue;
      if (!corridor.promised &&
          (stalls_at_corner(stretch, form, span) || juts_at_corner(corridor, stretch, form, span)))
        ++flaws;
      if (plainly_forward(SpanCurve<S>(form, span))) continue;
      if (backs_out_of_end(corridor, stretch, form, span)) ++flaws;
      if (turns_back<S>(corridor, stretch, form, span, next)) ++flaws;
    }
  });
  return flaws;
}

}  // namespace batten
