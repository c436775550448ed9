#include "fit/tolerance/seed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include <batten/error.hpp>

#include "fit/certify/certifier.hpp"
#include "fit/optimise/chunks.hpp"
#include "fit/optimise/descent.hpp"
#include "fit/optimise/splitting.hpp"
#include "fit/request.hpp"
#include "fit/shape_envelope.hpp"
#include "fit/tolerance/tight_turns.hpp"
#include "points/rounding.hpp"
#include "points/stations.hpp"
#include "spline/knot_vectors.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// A failing span is left whole if one nearby is this many times worse, as that is the likely
/// cause.
constexpr double likely_cause = 1.25;

/// A new knot goes on a site that is within this share of the span from its middle.
constexpr double snap_reach = 0.4;

/// Once a failing span has no site left inside it, spans nearby that are this many times wider
/// are split too.
constexpr double max_grading = 3;
/// A site within this share of a span from its end is on that knot, but for rounding.
constexpr double edge_share = 1e-6;

/// A stretch with more spans than this is refined in chunks, each for a few rounds, and then again
/// with other cuts.
constexpr std::size_t long_spans = 1000;
constexpr std::size_t refining_spans = 64;
constexpr int max_chunk_rounds = 10;
constexpr int chunk_passes = 4;

/// A fit that follows the polyline needs a few dozen spans for a site at the very most.
constexpr std::size_t max_spans_per_site = 400;
/// Constraints that contradict each other show only here, and each of their rounds is dear.
constexpr std::size_t max_spans_under_constraints = 40;
constexpr int max_rounds_under_constraints = 150;

/// The point of the polyline at parameter `t`, for a whole stretch. `next` is a guess at the site
/// after it.
GapPlace polyline_at(const Stretch& stretch, double t, std::size_t next) {
  const Padded& sites = stretch.parameters;
  const std::size_t last = sites.size() - 1;
  next = count_up_to(sites, t, next);
  if (!stretch.draft.periodic()) next = std::clamp<std::size_t>(next, 1, last);
  const double period = stretch.draft.knots().end() - stretch.draft.knots().start();
  const double from = next > 0 ? sites[next - 1] : sites[last] - period;
  const double to = next <= last ? sites[next] : sites[0] + period;
  return {stretch.first_site + next - 1, to > from ? (t - from) / (to - from) : 0};
}

/// Puts some `controls` of `part` on the polyline. It is `whole`, or was cut from it.
void lay_controls(const Corridor& corridor, const Stretch& whole, Range controls, Stretch& part) {
  const Knots range = whole.draft.knots();
  const double period = range.end() - range.start();
  std::size_t next = part.first_site - whole.first_site;
  for (std::size_t i = controls.first; i < controls.last; ++i) {
    const double t = part.draft.knots().greville(i);
    const auto [gap, share] = polyline_at(whole, t < range.start() ? t + period : t, next);
    next = gap + 1 - whole.first_site;
    for (std::size_t a = 0; a < part.draft.dimension; ++a) {
      const double* ends = corridor.sites[a] + gap;
      part.draft.control_values[i * part.draft.dimension + a] =
          ends[0] + share * (ends[1] - ends[0]);
    }
  }
}

/// The site nearest to the middle of a span, if one is well inside it. Otherwise the middle.
double split_point(const Stretch& stretch, double left, double right) {
  const double middle = left + (right - left) / 2;
  const std::size_t next = count_below(stretch.parameters, middle);
  double best = middle;
  double least = (right - left) * snap_reach;
  for (std::size_t i = next > 0 ? next - 1 : 0; i <= next && i < stretch.sites(); ++i) {
    if (const double away = std::abs(stretch.parameters[i] - middle); away < least) {
      least = away;
      best = stretch.parameters[i];
    }
  }
  return best;
}

/// A site on a corner is in both of its spans, and it is the wider that pulls the corner away.
std::size_t span_at_fault(const Knots& knots, const Breach& breach) {
  if (breach.in_gap || breach.parameter != knots.left(breach.span)) return breach.span;
  std::size_t before = breach.span;
  while (before > 0 && knots.width(before - 1) == 0) --before;
  if (before == breach.span) return breach.span;
  before = (before > 0 ? before : knots.spans()) - 1;
  return knots.width(before) > knots.width(breach.span) ? before : breach.span;
}

std::vector<bool> spans_to_split(const Stretch& stretch, std::span<const Breach> breaches) {
  const Knots knots = stretch.draft.knots();
  const std::size_t spans = knots.spans();
  std::vector<double> worst(spans);
  for (const Breach& breach : breaches) {
    const std::size_t span = span_at_fault(knots, breach);
    worst[span] = std::max(worst[span], breach.ratio);
  }
  std::vector<bool> split(spans);
  std::size_t site = 0;
  for (std::size_t span = 0; span < spans; ++span) {
    const double beside =
        std::max(worst[span > 0 ? span - 1 : 0], worst[std::min(span + 1, spans - 1)]);
    if (worst[span] == 0 || likely_cause * worst[span] < beside) continue;
    split[span] = true;
    const double edge = edge_share * knots.width(span);
    site = count_up_to(stretch.parameters, knots.left(span) + edge, site);
    if (site < stretch.sites() && stretch.parameters[site] < knots.right(span) - edge) continue;
    mark_wider_neighbours(stretch.draft, span, max_grading, split);
  }
  return split;
}

std::vector<double> finer_breaks(const Stretch& stretch, const std::vector<bool>& split) {
  const Knots knots = stretch.draft.knots();
  std::vector<double> breaks;
  breaks.reserve(2 * knots.spans() + 1);
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    breaks.push_back(knots.left(span));
    if (!split[span]) continue;
    const double knot = split_point(stretch, knots.left(span), knots.right(span));
    if (knot > knots.left(span) && knot < knots.right(span)) breaks.push_back(knot);
  }
  breaks.push_back(knots.end());
  return breaks;
}

[[noreturn]] void give_up(const Corridor& corridor, std::size_t site) {
  const std::size_t row = corridor.row_number(site);
  if (corridor.constraints.any()) {
    throw GaveUp(fmt::format(
        "the search gave up near row {}: it found no spline that meets both the tolerance and {}",
        row, names_of(corridor.constraints)));
  }
  throw GaveUp(
      fmt::format("the search gave up near row {}, where the points change faster than the "
                  "rounding of their parameters "
                  "allows at this tolerance",
                  row));
}

/// Whether a span fails that is only a few doubles wide, as under a tangent that is far too steep.
bool fails_in_rounding(const Stretch& stretch, std::span<const Breach> breaches) {
  const Knots knots = stretch.draft.knots();
  return std::ranges::any_of(breaches, [&](const Breach& breach) {
    return knots.width(breach.span) < engine_rounding * std::abs(knots.left(breach.span));
  });
}

/// Whether a span shares control points with the spline that `draft` was cut from.
bool is_held(const Draft& draft, std::size_t span) {
  return (draft.head == End::joined && span < draft.degree) ||
         (draft.tail == End::joined && span + draft.degree >= draft.spans());
}

/// Splits the failing spans of a chunk, as far as its held ends allow. Returns whether it passes.
bool refine_chunk(const Corridor& corridor, const Stretch& whole, Stretch& chunk) {
  Descent descent(corridor, Purpose::seed);
  Certifier certifier(corridor, Certifier::Detail::worst_site_of_span);
  descent.start(chunk);
  for (int round = 0;; ++round) {
    const std::span<const Breach> breaches =
        certifier.check(descent.form(), chunk.samples(corridor));
    chunk.note_errors(certifier.squared_distances(), corridor);
    if (breaches.empty()) return true;
    // Splitting cannot cure what a held end causes, and would go on until the spans vanish.
    const Breach& worst = *std::ranges::max_element(breaches, {}, &Breach::ratio);
    if (round == max_chunk_rounds || is_held(chunk.draft, worst.span)) return false;
    const std::vector<double> finer = finer_breaks(chunk, spans_to_split(chunk, breaches));
    const Range free = chunk.draft.free_knots();
    const std::vector<double>& knots = chunk.draft.knot_values;
    const std::vector inner(std::ranges::upper_bound(finer, knots[free.first - 1]),
                            std::ranges::lower_bound(finer, knots[free.last]));
    // A corner at the edge of the free knots would lose its repeats.
    if (inner.size() <= free.size() || knots[free.first - 1] == knots[free.first] ||
        knots[free.last - 1] == knots[free.last])
      return false;
    chunk.replace_knots(free, inner);
    // Guards follow the curve that they are chosen on, and would keep its lag along the gaps.
    lay_controls(corridor, whole, chunk.draft.free_controls(), chunk);
    descent.start(chunk);
    descent.set.choose(chunk, descent.form());
    std::ignore = descent.settle(chunk.draft);
  }
}

/// Returns whether the whole stretch passes.
bool refine_chunks(const Corridor& corridor, unsigned threads, Stretch& stretch, Meter& meter) {
  for (int pass = 0; pass < chunk_passes; ++pass) {
    std::atomic<bool> passes = true;
    for_each_chunk(stretch, refining_spans, pass % 2 == 1, threads, [&](Stretch& chunk) {
      meter.add_or_throw(0);
      if (!refine_chunk(corridor, stretch, chunk)) passes = false;
    });
    if (passes) return true;
  }
  return false;
}

void refine(const Corridor& corridor, std::vector<double> breaks, unsigned threads,
            Stretch& stretch, Meter& meter) {
  Descent descent(corridor, Purpose::seed);
  Certifier certifier(corridor, Certifier::Detail::worst_site_of_span);
  const bool constrained = corridor.constraints.any();
  const std::size_t most_spans = constrained ? max_spans_under_constraints * (stretch.sites() + 100)
                                             : max_spans_per_site * stretch.sites();
  for (int round = 0, broken_rounds = 0;; ++round) {
    meter.add_or_throw(0);
    lay_on_polyline(corridor, breaks, stretch);
    descent.start(stretch);
    descent.set.choose(stretch, descent.form());
    // If the equations fail, the curve on the polyline stands, and its breaches say where to split.
    const bool solved = descent.settle(stretch.draft);
    // A step is good to about ten digits, so the tightest tolerances and conditions need a second.
    if (solved ? corridor.near_rounding() : constrained)
      std::ignore = descent.settle(stretch.draft);
    // A long stretch has only a few spans left to split in most rounds, and is better done in
    // parts.
    if (breaks.size() > long_spans && !constrained) {
      if (refine_chunks(corridor, threads, stretch, meter)) return;
      descent.start(stretch);
    }

    std::vector<Breach> broken;
    for (const std::size_t span : descent.conditions.broken_spans(stretch.draft)) {
      broken.push_back({span, stretch.site_near(span), false, descent.form().centre(span), 1});
    }
    const std::span<const Breach> found =
        certifier.check(descent.form(), stretch.samples(corridor));
    stretch.note_errors(certifier.squared_distances(), corridor);
    const std::span<const Breach> breaches = broken.empty() ? found : broken;
    if (breaches.empty()) return;

    const bool hopeless = !broken.empty() || (constrained && fails_in_rounding(stretch, breaches));
    broken_rounds = hopeless ? broken_rounds + 1 : 0;
    breaks = finer_breaks(stretch, spans_to_split(stretch, breaches));
    if (breaks.size() == stretch.draft.spans() + 1 || breaks.size() > most_spans ||
        broken_rounds > max_broken_rounds || (constrained && round == max_rounds_under_constraints))
      give_up(corridor, breaches.front().site);
  }
}

}  // namespace

void lay_on_polyline(const Corridor& corridor, const std::vector<double>& breaks,
                     Stretch& stretch) {
  Draft& draft = stretch.draft;
  draft.knot_values = (draft.periodic() ? periodic_knots : clamped_knots)(breaks, draft.degree);
  const Knots knots = draft.knots();
  stretch.tried.assign(draft.knot_values.size(), 0);
  draft.control_values.resize(knots.controls() * draft.dimension);
  const std::size_t distinct = draft.periodic() ? knots.spans() : knots.controls();
  lay_controls(corridor, stretch, {0, distinct}, stretch);
  for (std::size_t i = distinct; i < knots.controls(); ++i)
    draft.set_control(i, draft.control(i - distinct));
  if (draft.head == End::pinned) {
    draft.set_control(0, corridor.site(stretch.first_site));
    draft.set_control(knots.controls() - 1,
                      corridor.site(stretch.first_site + stretch.sites() - 1));
  }
}

void seed(const Corridor& corridor, const std::vector<double>& breaks, unsigned threads,
          Stretch& stretch, Meter& meter) {
  if (corridor.constraints.on_shape())
    return refine(shaped_corridor(corridor), breaks, threads, stretch, meter);
  refine(corridor, with_tight_turns(corridor, stretch, breaks, threads), threads, stretch, meter);
}

}  // namespace batten
