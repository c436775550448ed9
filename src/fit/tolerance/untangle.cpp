#include "fit/tolerance/untangle.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <utility>

#include "fit/certify/crossings.hpp"
#include "fit/tolerance/fairer.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// It ends after so many rounds, or so many in a row that leave more crossings than before.
constexpr int max_narrowings = 12;
constexpr int max_idle_narrowings = 4;
/// So many rounds narrow only the spans that cross.
constexpr int local_rounds = 2;

/// Two strands that each keep within this share of the clearance between them cannot meet.
constexpr double clearance_share = 0.45;
/// The first round leaves a gap at least this share of its radius, since a small push is often
/// enough. The share falls by as much again with each round.
constexpr double least_narrowed_share = 0.4;
/// No radius goes below this, in tolerances, nor below so many times the rounding.
constexpr double least_radius = 1e-3;
constexpr double least_narrowed_margins = 4;

/// The spans on each side of a crossing that are refitted, beyond `degree`.
constexpr std::size_t parting_reach = 2;
/// The knots that one round may add at each side of a crossing.
constexpr int most_knots = 2;

/// The gap that a piece is in at parameter `t`.
std::size_t gap_at(const Corridor& corridor, const Stretch& piece, double t) {
  return std::clamp<std::size_t>(piece.first_site + count_below(piece.parameters, t), 1,
                                 corridor.size() - 1) -
         1;
}

double clearance(const Corridor& corridor, std::size_t gap, std::size_t other) {
  const Segment one = corridor.gap(gap);
  const Segment two = corridor.gap(other);
  return std::min({one.distance_to(two.from), one.distance_to(two.to), two.distance_to(one.from),
                   two.distance_to(one.to)});
}

void narrow_gap(std::size_t gap, double clear, int round, Corridor& corridor) {
  const double old = corridor.gap_radii[gap];
  const double radius = std::min(
      old, std::max({clearance_share * clear, std::pow(least_narrowed_share, round + 1) * old,
                     least_radius, least_narrowed_margins * corridor.margin}));
  for (std::size_t g = gap % corridor.lap; g + 1 < corridor.size(); g += corridor.lap) {
    corridor.gap_radii[g] = radius;
    for (const std::size_t site : {g, g + 1})
      corridor.weights[site] = std::max(corridor.weights[site], 1 / square(radius));
  }
}

/// Narrows the gaps on both sides of `gap`, among `gaps`, for as long as the strand that passes it
/// at `other` runs near. In a small loop the two strands are one, which ends with the `own` gaps of
/// its span.
void narrow_strand(std::size_t gap, Range own, Range gaps, std::size_t other, int round,
                   Corridor& corridor) {
  for (const bool forward : {false, true}) {
    std::size_t beside = other;
    for (std::size_t g = forward ? gap + 1 : gap; gaps.contains(g); forward ? ++g : --g) {
      const auto clear = [&](std::size_t from) { return clearance(corridor, g, from); };
      while (beside > 0 && clear(beside - 1) < clear(beside)) --beside;
      while (beside + 2 < corridor.size() && clear(beside + 1) < clear(beside)) ++beside;
      if (clear(beside) > corridor.gap_radii[g] + corridor.gap_radii[beside]) break;
      if (!own.contains(g) && beside + 1 >= g && beside <= g + 1) break;
      narrow_gap(g, clear(beside), round, corridor);
    }
  }
}

/// Brings the curve around parameter `t` into the corridor again, if a few knots can.
bool refit_around(const Corridor& corridor, double t, Stretch& piece) {
  const Draft& draft = piece.draft;
  const std::size_t span = draft.knots().span_at(t);
  const std::size_t side = draft.degree + draft.knot_copies * parting_reach;
  const Range around{span - std::min(span, side), std::min(span + 1 + side, draft.spans())};
  Stretch window;
  piece.cut(around, window);
  Fairer fairer(corridor);
  Certifier certifier(corridor);
  PowerForm form;
  for (int knots = 0; !fairer.refit(window); ++knots) {
    form.assign(window.draft);
    const std::span<const Breach> breaches = certifier.check(form, window.samples(corridor));
    if (breaches.empty() || knots == most_knots) return breaches.empty();
    const std::size_t worst = std::ranges::max_element(breaches, {}, &Breach::ratio)->span;
    if (!window.split_span(worst) && !window.split_span(window.draft.knots().span_at(t)))
      return false;
  }
  piece.paste(around, window);
  return true;
}

/// Returns which pieces could not be refitted where they cross.
std::vector<bool> part_strands(std::span<const Crossing> crossings, std::span<Stretch> pieces,
                               int round, Corridor& corridor) {
  // Each span is seen to once, however many crossings it has.
  std::vector<std::pair<std::size_t, std::size_t>> seen;
  std::vector<Passage> passages;
  for (const Crossing& crossing : crossings) {
    for (std::size_t k = 0; k < 2; ++k) {
      const std::size_t index = crossing[k].piece;
      const double t = crossing[k].parameter;
      const Stretch& piece = pieces[index];
      const Knots knots = piece.draft.knots();
      const std::pair place(index, knots.span_at(t));
      const auto next = std::ranges::lower_bound(seen, place);
      if (next != seen.end() && *next == place) continue;
      seen.insert(next, place);
      passages.push_back(crossing[k]);
      const auto gap_of = [&](double at) { return gap_at(corridor, piece, at); };
      const Passage& other = crossing[1 - k];
      const auto gaps_between = [&](double from, double to) {
        return Range{gap_of(std::nextafter(from, t)), gap_of(to) + 1};
      };
      const Range own = gaps_between(knots.left(place.second), knots.right(place.second));
      // Strands that run side by side would only cross again farther on.
      const Range gaps = round < local_rounds ? own : gaps_between(knots.start(), knots.end());
      narrow_strand(gap_of(t), own, gaps, gap_at(corridor, pieces[other.piece], other.parameter),
                    round, corridor);
    }
  }
  std::vector<bool> stuck(pieces.size());
  for (const auto& [index, t] : passages)
    stuck[index] = stuck[index] || !refit_around(corridor, t, pieces[index]);
  return stuck;
}

}  // namespace

bool untangle(const Corridor& corridor, std::span<Stretch> pieces, const Remedies& remedies,
              Meter& meter) {
  // Points with given parameters are a motion rather than an outline.
  if (corridor.dimension() != 2 || !corridor.sliding()) return true;
  const auto first = find_crossings(pieces, 1);
  if (!first || first->empty() || !is_simple(corridor)) return true;
  Corridor narrowed = corridor;
  std::vector<Stretch> best;
  std::set<std::size_t> unfaired;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  for (int round = 0, idle = 0;; ++round) {
    meter.add_or_throw(0);
    // What lies at the seam of a ring cannot move.
    if (Stretch& ring = pieces.front(); ring.draft.periodic())
      ring.rotate(ring.draft.spans() / 3, corridor.lap);
    const auto crossings = find_crossings(pieces, std::numeric_limits<std::size_t>::max());
    if (crossings && crossings->empty() && unfaired.empty()) return true;
    idle = crossings && crossings->size() <= fewest ? 0 : idle + 1;
    if (crossings && crossings->size() < fewest) {
      fewest = crossings->size();
      best.assign(pieces.begin(), pieces.end());
    }
    if (!crossings || round == max_narrowings || idle == max_idle_narrowings) break;
    if (crossings->empty()) {
      for (const std::size_t index : std::exchange(unfaired, {}))
        remedies.fair(narrowed, pieces[index]);
      continue;
    }
    const std::vector<bool> stuck = part_strands(*crossings, pieces, round, narrowed);
    // A fresh start always succeeds, unless there are constraints that the narrowing contradicts.
    for (std::size_t index = 0; index < pieces.size() && !corridor.constraints.any(); ++index) {
      if (!stuck[index]) continue;
      remedies.refit(narrowed, index, pieces[index]);
      unfaired.insert(index);
    }
  }
  // The knots that were spent since then have parted nothing.
  std::ranges::move(best, pieces.begin());
  return fewest == 0;
}

}  // namespace batten
