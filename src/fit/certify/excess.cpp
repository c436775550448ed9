// Branch and bound: a part of the curve is halved until its hull is within the bound so far, and
// each point of the curve that is found beyond that bound raises it.
#include "fit/certify/excess.hpp"

#include <algorithm>
#include <cmath>

#include "fit/certify/hull.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// The spline about its first control point, which keeps a far offset out of the rounding.
PowerForm centred_form(const Spline& spline) {
  const Points& controls = spline.control_points();
  Draft draft{knots_of(spline).degree, spline.dimension(), spline.knots(), controls.values()};
  for (std::size_t i = 0; i < controls.size(); ++i)
    draft.set_control(i, Vec(controls[i]) - Vec(controls[0]));
  PowerForm form;
  form.assign(draft);
  return form;
}

/// Walks along the gaps in order, and along the spans with them.
class GapWalk {
 public:
  GapWalk(const Promise& promise, const Spline& spline, const PowerForm& form, std::size_t first,
          Excess least)
      : bound(least), promise_(promise), spline_(spline), form_(form) {
    const double t = promise.parameter(first);
    if (spline.closed()) shift_ = period() * std::floor((t - spline.start()) / period());
    enter(knots_of(spline).span_at(t - shift_));
  }

  /// `error` is the larger of those at the ends of the gap.
  void cover(std::size_t gap, double error) {
    const double from = promise_.parameter(gap);
    const double to = promise_.parameter(gap + 1);
    while (from - shift_ >= form_.right(span_) && advance()) {
    }
    // The ends of the chord are no farther from the spine than they are from their rows.
    const double tolerance =
        std::max(promise_.tolerance(gap), promise_.tolerance(promise_.after(gap)));
    if (to - shift_ < form_.right(span_) &&
        error + sag_rate_ * square((to - from) * form_.scale(span_)) - tolerance <= bound.amount)
      return;
    with_shape(form_.degree(), form_.dimension(),
               [&]<class S>(S) { cover_hulls<S>(gap, from, to); });
  }

  Excess bound;

 private:
  [[nodiscard]] double period() const { return spline_.end() - spline_.start(); }

  void enter(std::size_t span) {
    span_ = span;
    with_shape(form_.degree(), form_.dimension(),
               [&]<class S>(S) { sag_rate_ = sag_rate_of(SpanCurve<S>(form_, span)); });
  }

  /// Moves on to the next span that is not empty, if there is one.
  bool advance() {
    const bool last = form_.right(span_) == spline_.end();
    if (last && !spline_.closed()) return false;
    if (last) shift_ += period();
    std::size_t next = last ? 0 : span_ + 1;
    while (form_.empty(next)) ++next;
    enter(next);
    return true;
  }

  template <class S>
  void cover_hulls(std::size_t gap, double from, double to) {
    const Segment ends = promise_.spine_of(gap);
    const std::span<const double> origin = spline_.control_points()[0];
    const Spine<S> spine(
        origin.size(), [&](std::size_t a) { return ends.from[a] - origin[a]; },
        [&](std::size_t a) { return ends.to[a] - origin[a]; });
    const double radius = promise_.radius_of(gap);
    do {
      const double low = std::max(from - shift_, form_.left(span_));
      const double high = std::min(to - shift_, form_.right(span_));
      if (high > low) halve(spine, radius, gap, form_.u_of(span_, low), form_.u_of(span_, high), 0);
    } while (to - shift_ > form_.right(span_) && advance());
  }

  template <class S>
  void halve(const Spine<S>& spine, double radius, std::size_t gap, double from, double to,
             int halvings) {
    const HullReach reach = hull_reach(form_, span_, from, to, spine);
    const double most = std::sqrt(reach.squared_distance) - radius;
    if (most <= bound.amount) return;
    if (halvings == max_excess_halvings || !std::isfinite(most)) {
      bound = {std::isfinite(most) ? most : HUGE_VAL, gap};
      return;
    }
    const double found =
        std::sqrt(spine.squared_distance(point_on<S>(form_, span_, reach.u))) - radius;
    bound.take_in(found, gap);
    halve(spine, radius, gap, from, (from + to) / 2, halvings + 1);
    halve(spine, radius, gap, (from + to) / 2, to, halvings + 1);
  }

  const Promise& promise_;
  const Spline& spline_;
  const PowerForm& form_;
  std::size_t span_ = 0;
  double sag_rate_ = 0;
  /// The whole periods by which the parameters lie beyond the range of a loop.
  double shift_ = 0;
};

}  // namespace

Excess excess_between_rows(const Promise& promise, const Spline& spline,
                           std::span<const double> errors, Excess least, unsigned threads) {
  const PowerForm form = centred_form(spline);
  const auto cover_block = [&](std::size_t first, std::size_t last) {
    GapWalk walk(promise, spline, form, first, least);
    for (std::size_t gap = first; gap < last; ++gap) {
      if (!promise.is_empty(gap))
        walk.cover(gap, std::max(errors[gap], errors[promise.after(gap)]));
    }
    return walk.bound;
  };
  return std::ranges::max(map_blocks(promise.gaps(), threads, cover_block), {}, &Excess::amount);
}

}  // namespace batten
