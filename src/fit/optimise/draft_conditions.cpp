#include "fit/optimise/draft_conditions.hpp"

#include <algorithm>
#include <cmath>

namespace batten {
namespace {

/// Along a given tangent the curve has at least this share of the speed of the polyline. At no
/// speed any direction would do.
constexpr double least_tangent_speed = 0.2;
/// Nor may its span shrink to nothing: the leg of the control polygon there is at least this share
/// of the tolerance, or of a shorter gap.
constexpr double least_leg = 0.25;
/// On a span that is crossed much faster than the polyline, that leg would end in a false corner.
constexpr double most_speed = 100;
/// Over the leg of a function, the tangent or the polyline rises by this share of the tolerance, or
/// the leg covers this share of the gap.
constexpr double least_function_leg = 0.01;

Vec axis_vector(std::size_t dimension, std::size_t axis, double length = 1) {
  return {dimension, [&](std::size_t a) { return a == axis ? length : 0; }};
}

}  // namespace

void DraftConditions::open(const Stretch& stretch) {
  anchors_.clear();
  const Constraints& constraints = corridor_.constraints;
  if (!constraints.any()) return;
  end_slopes_ = stretch.end_slopes;
  const Range sites{stretch.first_site, stretch.first_site + stretch.sites()};
  const auto add = [&](std::size_t site, const Vec* point, const Vec* tangent) {
    if (!sites.contains(site)) return;
    const std::size_t gap = site + 1 < sites.last || site == 0 ? site : site - 1;
    anchors_.push_back(
        {site - sites.first, stretch.parameters[site - sites.first], point, tangent, gap,
         tangent != nullptr && constraints.end_tangent && tangent == &*constraints.end_tangent});
  };
  for (std::size_t lap = 0; lap < corridor_.size(); lap += corridor_.lap) {
    auto pin = std::ranges::lower_bound(constraints.pins, sites.first - std::min(sites.first, lap),
                                        {}, &Pin::site);
    for (; pin != constraints.pins.end() && pin->site + lap < sites.last; ++pin)
      add(pin->site + lap, &pin->point, nullptr);
    // Where a corner lies on the start of a loop, each side of it has only its own tangent.
    const bool arrives = stretch.draft.tail == End::pinned && lap + 1 == sites.last;
    const bool leaves = stretch.draft.head == End::pinned && lap == sites.first;
    if (constraints.start_tangent && !arrives) add(lap, nullptr, &*constraints.start_tangent);
    if (constraints.end_tangent && !(corridor_.closed && leaves)) {
      add(corridor_.closed ? lap : corridor_.lap - 1, nullptr, &*constraints.end_tangent);
    }
  }
  std::ranges::stable_sort(anchors_, {}, &Anchor::index);
  // A cut within a corner on the start of a loop leaves the leg that arrives there free to move.
  const Draft& draft = stretch.draft;
  const bool cut_in_corner = draft.tail == End::joined &&
                             (draft.degree == 1 || draft.knots().width(draft.spans() - 1) == 0);
  if (corridor_.closed && constraints.end_tangent && cut_in_corner &&
      sites.last % corridor_.lap == 0) {
    anchors_.push_back({sites.size(), draft.knots().end(), nullptr, &*constraints.end_tangent,
                        sites.last - 1, true});
  }
}

double DraftConditions::range_of(std::size_t gap) const {
  return corridor_.first_parameters()[gap + 1] - corridor_.first_parameters()[gap];
}

double DraftConditions::speed_of(std::size_t gap) const {
  return corridor_.distance_between(gap, gap + 1) / range_of(gap);
}

void DraftConditions::add_anchor_conditions(const Anchor& anchor, const Draft& draft) {
  const Knots knots = draft.knots();
  double t = anchor.parameter;
  if (anchor.arriving && t == knots.start()) {
    if (!draft.periodic()) return;
    t = knots.end();
  }
  const std::size_t span = knots.span_at(anchor.arriving ? std::nextafter(t, -HUGE_VAL) : t);
  BasisValues weights = knots.basis(span, t, anchor.tangent != nullptr ? 1 : 0);
  // The range of the parameter over which a leg of the control polygon sets the tangent.
  const auto sizes = std::span(weights).first(knots.degree + 1);
  const double scale = anchor.tangent != nullptr
                           ? 1 / std::max(std::ranges::max(sizes), -std::ranges::min(sizes))
                           : 1;
  for (double& weight : weights) weight *= scale;
  const auto add = [&](const Vec& direction, double bound, bool exact) {
    conditions_.push_back({span, knots.degree + 1, weights, direction, scale * bound, exact});
  };
  if (anchor.tangent == nullptr) {
    for (std::size_t a = 0; a < draft.dimension; ++a)
      add(axis_vector(draft.dimension, a), (*anchor.point)[a], true);
    return;
  }
  const Vec& tangent = *anchor.tangent;
  const double speed = speed_of(anchor.gap);
  if (corridor_.is_function()) {
    add(axis_vector(1, 0), tangent[0], true);
    // No control point has a say in this condition: it only refuses knots that leave too short a
    // leg.
    double rate = std::max({std::abs(tangent[0]), speed, 1 / range_of(anchor.gap)});
    if (corridor_.closed) rate = std::max({rate, speed_of(0), speed_of(corridor_.lap - 1)});
    add(Vec(1), least_function_leg / scale - rate, false);
    return;
  }
  // With given parameters the points may stand still, and the curve must move all the same.
  const double length = speed > 0 ? speed * range_of(anchor.gap) : 1;
  const double leg = least_leg * std::min({1.0, length, corridor_.gap_radii[anchor.gap]});
  add(tangent, std::max(least_tangent_speed * speed, leg / scale), false);
  if (corridor_.sliding()) add(-1 * tangent, -most_speed * std::max(speed, 1.0), false);
  for (std::size_t a = 0; a < draft.dimension; ++a)
    add(axis_vector(draft.dimension, a) - tangent[a] * tangent, 0, true);
}

void DraftConditions::add_shape_conditions(const Draft& draft) {
  const Constraints& shape = corridor_.constraints;
  const Knots knots = draft.knots();
  for (std::size_t i = 0; i < knots.controls(); ++i) {
    if (shape.lowest) conditions_.push_back({i, 1, {1}, axis_vector(1, 0), *shape.lowest, false});
    if (shape.highest)
      conditions_.push_back({i, 1, {-1}, axis_vector(1, 0), -*shape.highest, false});
    if (shape.rise != 0 && i >= 1)
      conditions_.push_back({i - 1, 2, {-1, 1}, axis_vector(1, 0, shape.rise), 0, false});
    if (shape.bend != 0 && i >= 2) {
      // The middle control point lies on one side of the line through its neighbours.
      const double before = knots.values[i - 1 + knots.degree] - knots.values[i - 1];
      const double share = before / (before + (knots.values[i + knots.degree] - knots.values[i]));
      conditions_.push_back(
          {i - 2, 3, {1 - share, -1, share}, axis_vector(1, 0, shape.bend), 0, false});
    }
  }
}

// A condition on convexity joins three control points, and a cut through a polygon holds only one.
// So the span at the cut may turn only away from the span beyond it.
void DraftConditions::add_cut_conditions(const Draft& draft) {
  const auto add = [&](std::size_t span, double slope, double sign) {
    const double rise = slope * draft.knots().width(span);
    conditions_.push_back({span, 2, {-1, 1}, axis_vector(1, 0, sign), sign * rise, false});
  };
  const int bend = corridor_.constraints.bend;
  if (draft.head == End::joined) add(0, end_slopes_[0], bend);
  if (draft.tail == End::joined) add(draft.spans() - 1, end_slopes_[1], -bend);
}

std::span<const LinearCondition> DraftConditions::for_knots_of(const Draft& draft) {
  conditions_.clear();
  for (const Anchor& anchor : anchors_) add_anchor_conditions(anchor, draft);
  if (corridor_.constraints.on_shape()) add_shape_conditions(draft);
  if (corridor_.constraints.bend != 0 && draft.degree == 1) add_cut_conditions(draft);
  return conditions_;
}

std::vector<std::size_t> DraftConditions::broken_spans(const Draft& draft) {
  std::vector<std::size_t> spans;
  for (const LinearCondition& condition : for_knots_of(draft)) {
    if (condition.holds(draft)) continue;
    const Knots knots = draft.knots();
    const bool on_one_span = condition.count == knots.degree + 1 && condition.exact;
    spans.push_back(on_one_span
                        ? condition.first
                        : knots.span_at(knots.greville(condition.first + condition.count / 2)));
  }
  return spans;
}

void DraftConditions::restore(Stretch& stretch) const {
  if (!corridor_.sliding()) return;
  Padded& t = stretch.parameters;
  for (const Anchor& anchor : anchors_) {
    if (anchor.index == t.size()) continue;
    t[anchor.index] = anchor.parameter;
    for (std::size_t i = anchor.index; i > 0 && t[i - 1] > t[i]; --i) t[i - 1] = t[i];
    for (std::size_t i = anchor.index; i + 1 < t.size() && t[i + 1] < t[i]; ++i) t[i + 1] = t[i];
  }
}

}  // namespace batten
