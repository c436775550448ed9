// The same branch and bound as for a spline. The hull of a part of a segment is its chord,
// thickened by a bound on its sag.
#include <algorithm>
#include <cmath>
#include <utility>

#include "fit/certify/excess.hpp"
#include "path/move.hpp"
#include "spline/basis.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// An eighth of a bound on the second derivative of a cubic between two parameters. That derivative
/// is linear in each span.
double sag_rate_between(const Spline& cubic, double from, double to) {
  const Knots knots = knots_of(cubic);
  double most = 0;
  for (std::size_t span = knots.span_at(from); span <= knots.span_at(to); ++span) {
    if (knots.width(span) == 0 || knots.left(span) == to) continue;
    // The sag at a corner is not bounded by the bending beside it.
    if (knots.left(span) > from && knots.values[span + 1] == knots.left(span)) return HUGE_VAL;
    for (const double t : {knots.left(span), knots.right(span)})
      most =
          std::max(most, norm(combine(cubic.control_points(), span, 3, knots.basis(span, t, 2))));
  }
  return most / 8;
}

/// One segment against one gap.
class SegmentCover {
 public:
  SegmentCover(const SegmentPath& path, std::size_t index)
      : dimension_(path.dimension()),
        move_(move_of(path, index)),
        cubic_(std::get_if<Spline>(&path.segments()[index])) {}

  [[nodiscard]] double sag(double from, double to) const {
    return (move_ ? move_->sag_rate() : sag_rate_between(*cubic_, from, to)) * square(to - from);
  }

  void cover(const Segment& spine, double radius, std::size_t gap, double from, double to,
             Excess& bound) const {
    const auto mark = [&](double share) {
      const Vec point = move_ ? Vec(std::span<const double>(move_->at(share)).first(dimension_))
                              : Vec((*cubic_)(share));
      const double excess = spine.distance_to(point) - radius;
      bound.take_in(excess, gap);
      return Mark{share, excess};
    };
    Mark last = mark(from);
    if (cubic_ != nullptr) {
      // Span by span, since no halving may close in on one that is very short and sharply bent.
      const std::vector<double>& knots = cubic_->knots();
      for (auto knot = std::ranges::upper_bound(knots, from); knot != knots.end() && *knot < to;
           ++knot) {
        const Mark next = mark(*knot);
        halve(mark, std::exchange(last, next), next, gap, 0, bound);
      }
    }
    halve(mark, last, mark(to), gap, 0, bound);
  }

 private:
  struct Mark {
    double share;
    double excess;
  };

  template <class Measure>
  void halve(const Measure& mark, Mark from, Mark to, std::size_t gap, int halvings,
             Excess& bound) const {
    const double most = std::max(from.excess, to.excess) + sag(from.share, to.share);
    if (most <= bound.amount) return;
    if (halvings == max_excess_halvings || std::isnan(most)) {
      bound = {std::isnan(most) ? HUGE_VAL : most, gap};
      return;
    }
    const Mark middle = mark((from.share + to.share) / 2);
    halve(mark, from, middle, gap, halvings + 1, bound);
    halve(mark, middle, to, gap, halvings + 1, bound);
  }

  std::size_t dimension_;
  std::optional<Move> move_;
  const Spline* cubic_;
};

}  // namespace

Excess excess_between_rows(const Promise& promise, const SegmentPath& path,
                           std::span<const double> errors, Excess least, unsigned threads) {
  const auto cover_block = [&](std::size_t first, std::size_t last) {
    Excess bound = least;
    for (std::size_t gap = first; gap < last; ++gap) {
      const double from = promise.parameter(gap);
      const double to = promise.parameter(gap + 1);
      const std::size_t next = promise.after(gap);
      const double at_rows = std::max(errors[gap], errors[next]) -
                             std::max(promise.tolerance(gap), promise.tolerance(next));
      for (auto index = static_cast<std::size_t>(from);
           static_cast<double>(index) < to && from < to; ++index) {
        const SegmentCover segment(path, index % path.segments().size());
        const double low = from - static_cast<double>(index);
        const double high = to - static_cast<double>(index);
        if (low >= 0 && high <= 1 && at_rows + segment.sag(low, high) <= bound.amount) break;
        segment.cover(promise.spine_of(gap), promise.radius_of(gap), gap, std::max(low, 0.0),
                      std::min(high, 1.0), bound);
      }
    }
    return bound;
  };
  return std::ranges::max(map_blocks(promise.gaps(), threads, cover_block), {}, &Excess::amount);
}

}  // namespace batten
