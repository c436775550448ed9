// Sites that slide onto a curve that is still far away can run together, and then no knot can part
// them. So the fit that grows holds each site at its first parameter. On finer and finer knots it
// tends to the polyline, which has no error and does not stray. Only a copy of it slides, to see
// whether these knots are enough already.
#include "fit/squares/grow_to_error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <batten/error.hpp>

#include "fit/optimise/splitting.hpp"
#include "fit/tolerance/tight_turns.hpp"

namespace batten {
namespace {

/// A round splits the worst span in so many, at most.
constexpr std::size_t spans_per_split = 4;
/// Spans near one of those that are this many times wider are split too.
constexpr double max_width_ratio = 8;

/// The look at what moving the sites and the knots would gain.
constexpr Depth glance{4, 1e-2};
/// Sliding seldom gains this factor on the error, so a fit that is farther off gets no look.
constexpr double most_sliding_gain = 300;
/// It stops at this share of the limit, since further steps only risk flaws.
constexpr double ample_share = 0.8;

/// Once a curve strays by less than the error that it may have, more knots can narrow its corridor
/// as fast as they close in on it. After this many such rounds it is left to the pruning to widen.
constexpr int max_close_rounds = 3;

/// Following the polyline takes a few dozen spans for a site at the very most.
constexpr std::size_t most_spans_per_site = 100;

/// Under a constraint on its shape the error levels off long before there is a knot at every site.
/// It has, once there are plenty of spans and so many more rounds like the last would not do.
constexpr double level_rounds = 20;
double plenty_of_spans(const Corridor& corridor) { return 20 + 4 * std::sqrt(corridor.lap); }

/// The spans that break a constraint or stray, and the worst of those that have more than an even
/// share of `limit`. While the error is above that, there is always one.
std::vector<std::size_t> spans_in_need(const SquaresFit& fit, double limit) {
  std::vector<std::size_t> spans = fit.broken;
  if (fit.total <= limit) {
    spans.insert(spans.end(), fit.strays.begin(), fit.strays.end());
    return spans;
  }
  const std::size_t count = fit.by_span.size();
  for (const std::size_t span :
       largest(fit.by_span, std::max<std::size_t>(count / spans_per_split, 1))) {
    if (fit.by_span[span] * static_cast<double>(count) >= limit) spans.push_back(span);
  }
  return spans;
}

std::vector<double> halved(const Draft& draft, std::span<const std::size_t> spans) {
  const Knots knots = draft.knots();
  const std::size_t count = knots.spans();
  std::vector<bool> split(count);
  for (const std::size_t span : spans) {
    split[span] = true;
    mark_wider_neighbours(draft, span, max_width_ratio, split);
  }
  std::vector<double> breaks{knots.start()};
  for (std::size_t span = 0; span < count; ++span) {
    const double middle = std::midpoint(knots.left(span), knots.right(span));
    if (split[span] && middle > knots.left(span) && middle < knots.right(span))
      breaks.push_back(middle);
    breaks.push_back(knots.right(span));
  }
  return breaks;
}

SquaresFit glance_at(SquaresFitter& fitter, const SquaresFit& fit, double limit) {
  const bool sliding = fitter.corridor().sliding();
  if (sliding && fit.total > most_sliding_gain * limit) return fit;
  return fitter.polish(fit.stretch, fit.typical_error(), glance,
                       {.enough = sliding ? ample_share * limit : 0});
}

[[noreturn]] void give_up(const Corridor& corridor, const SquaresFit& fit) {
  const std::size_t span =
      fit.broken.empty() ? largest(fit.by_span, 1).front() : fit.broken.front();
  const auto rows = static_cast<double>(corridor.site_of_row.size());
  throw GaveUp(fmt::format(
      "the search gave up at an RMS error of {:.6g}{}: more knots did not help near row {}",
      corridor.frame.unit * std::sqrt((fit.total + corridor.scatter) / rows),
      corridor.constraints.any() ? " with " + names_of(corridor.constraints) : "",
      corridor.row_number(fit.stretch.site_near(span))));
}

}  // namespace

SquaresFit grow_to_error(SquaresFitter& fitter, const Stretch& start, double limit, Meter& meter) {
  const Corridor& corridor = fitter.corridor();
  const auto within = [&](const SquaresFit& fit) {
    return fit.total <= limit && fit.broken.empty();
  };
  std::vector<double> breaks = with_tight_turns(corridor, start, start.draft.copy_breaks(), 1);
  SquaresFit fit{start};
  const double allowed_error = std::sqrt(limit / static_cast<double>(corridor.site_of_row.size()));
  int close_rounds = 0;
  int broken_rounds = 0;
  for (double before = HUGE_VAL;; before = fit.total) {
    meter.add_or_throw(0);
    // Guards for an error far below the limit would be too weak to solve with.
    fit.total = std::max(fit.total, limit);
    fit = fitter.confine(fitter.refit(fit, breaks), {}, SquaresFitter::brief_stiffenings);
    SquaresFit moved = glance_at(fitter, fit, limit);
    if (within(moved) && moved.as_sound_as(fit)) {
      moved = fitter.confine(std::move(moved), glance, SquaresFitter::brief_stiffenings);
      if (within(moved) && moved.strays.empty()) return moved;
    } else if (!corridor.sliding() && moved.as_sound_as(fit) && moved.total < fit.total) {
      fit = std::move(moved);  // Given parameters cannot run together.
    }
    if (within(fit) && fit.strays.empty()) return fit;
    if (within(fit) && fitter.with_strays(fit, allowed_error).strays.empty() &&
        ++close_rounds > max_close_rounds)
      return fit;

    const std::size_t spans = fit.by_span.size();
    const bool level = corridor.constraints.on_shape() &&
                       static_cast<double>(spans) > plenty_of_spans(corridor) &&
                       level_rounds * (before - fit.total) < fit.total - limit;
    breaks = halved(fit.stretch.draft, spans_in_need(fit, limit));
    broken_rounds = fit.broken.empty() ? 0 : broken_rounds + 1;
    if (level || broken_rounds > max_broken_rounds || breaks.size() == spans + 1 ||
        spans > most_spans_per_site * corridor.lap) {
      if (within(fit)) return fit;  // It strays, which the report will say.
      give_up(corridor, fit);
    }
  }
}

}  // namespace batten
