#include "fit/tolerance/to_tolerance.hpp"

#include <algorithm>
#include <cmath>

#include "fit/assemble.hpp"
#include "fit/certify/certifier.hpp"
#include "fit/optimise/draft_conditions.hpp"
#include "fit/optimise/pieces.hpp"
#include "fit/tolerance/even_breaks.hpp"
#include "fit/tolerance/fair.hpp"
#include "fit/tolerance/grow.hpp"
#include "fit/tolerance/knot_pairs.hpp"
#include "fit/tolerance/perturb.hpp"
#include "fit/tolerance/prune.hpp"
#include "fit/tolerance/search_further.hpp"
#include "fit/tolerance/seed.hpp"
#include "fit/tolerance/untangle.hpp"
#include "points/weights.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// Makes `piece` the straight line between its ends, if that keeps the promise.
bool try_line(const Corridor& corridor, Stretch& piece) {
  if (piece.draft.head != End::pinned || !corridor.sliding()) return false;
  const Segment line{corridor.site(piece.first_site),
                     corridor.site(piece.first_site + piece.sites() - 1)};
  std::vector<double> shares;
  for (std::size_t site = piece.first_site; shares.size() < piece.sites(); ++site) {
    shares.push_back(line.share_nearest(corridor.site(site)));
    const Vec miss = corridor.site(site) - line.at(shares.back());
    if (corridor.weights[site] * dot(miss, miss) > 1) return false;
  }
  shares.back() = 1;

  Stretch straight = piece;
  const std::vector<double> ends = piece.draft.copy_breaks();
  lay_on_polyline(corridor, ends, straight);
  for (std::size_t k = 1; k < piece.draft.degree; ++k) {
    straight.draft.set_control(
        k, line.at(static_cast<double>(k) / static_cast<double>(piece.draft.degree)));
  }
  put_in_order(shares, straight.parameters);
  for (double& t : straight.parameters) t = std::lerp(ends.front(), ends.back(), t);

  PowerForm form;
  form.assign(straight.draft);
  DraftConditions conditions(corridor);
  conditions.open(straight);
  if (!conditions.broken_spans(straight.draft).empty() ||
      !Certifier(corridor).check(form, straight.samples(corridor)).empty())
    return false;
  piece = std::move(straight);
  return true;
}

/// Whether a draft is as `try_line` leaves it.
bool is_line(const Draft& draft) {
  if (draft.spans() > 1 || draft.head != End::pinned) return false;
  const Segment line{draft.control(0), draft.control(draft.degree)};
  return distance(draft.control(1), line.at(1 / static_cast<double>(draft.degree))) == 0;
}

/// The best effort goes on from the default one. Perturbing takes about this many times as long.
constexpr double perturbing_work = 8;

/// A pair of knots takes more with it than one does, so its window has farther to go.
constexpr Budget pair_budget{.reach = 2, .steps = 60, .patience = 15, .revisit = 2};

/// Calls `work(index, threads)` for each of the pieces.
template <class Work>
void for_each_piece(std::span<const Stretch> pieces, unsigned threads, const Work& work) {
  std::vector<std::size_t> sizes;
  sizes.reserve(pieces.size());
  for (const Stretch& piece : pieces) sizes.push_back(piece.sites());
  share_threads(sizes, threads, work);
}

std::size_t spans_of(std::span<const Stretch> pieces) {
  std::size_t spans = 0;
  for (const Stretch& piece : pieces) spans += piece.draft.spans();
  return spans;
}

void fit_piece(const Corridor& corridor, const FitOptions& options, unsigned threads,
               Stretch& piece, Meter& meter) {
  if (try_line(corridor, piece)) return meter.add_or_throw(static_cast<double>(piece.sites()));
  const bool grown = grow(corridor, piece);
  if (!grown) seed(corridor, even_breaks(corridor, piece, threads), threads, piece, meter);
  // A piece that has grown has no easy knots, and the fast effort looks for no others.
  Budget budget = Budget::of(options.effort);
  budget.thins &= !grown;
  if (grown && options.effort == Effort::fast) {
    meter.add_or_throw(static_cast<double>(piece.sites()));
  } else {
    prune(corridor, budget, threads, piece, meter);
  }
  if (options.segments != Segments::beziers) return;
  pair_knots(piece);
  prune(corridor, pair_budget, threads, piece, meter);
}

struct Finished {
  std::vector<Stretch> pieces;
  bool untangled;
};

/// Takes out of pruned pieces what the data lacks: wiggles, hooks and crossings.
Finished finish(const Corridor& corridor, std::span<const std::size_t> corners,
                const FitOptions& options, std::vector<Stretch> pieces, Meter& meter) {
  const auto fair = [&](const Corridor& within, unsigned threads, Stretch& piece) {
    if (options.effort != Effort::fast && !is_line(piece.draft))
      make_fair(within, threads, piece, meter);
  };
  for_each_piece(pieces, options.threads,
                 [&](std::size_t i, unsigned threads) { fair(corridor, threads, pieces[i]); });
  std::vector<Stretch> blank;
  const auto refit = [&](const Corridor& narrowed, std::size_t index, Stretch& piece) {
    if (blank.empty()) blank = pieces_of(corridor, corners, options.degree);
    piece = blank[index];
    fit_piece(narrowed, options, options.threads, piece, meter);
  };
  const auto fair_anew = [&](const Corridor& narrowed, Stretch& piece) {
    fair(narrowed, options.threads, piece);
  };
  const bool untangled = untangle(corridor, pieces, {refit, fair_anew}, meter);
  return {std::move(pieces), untangled};
}

Finished search(const Corridor& corridor, std::span<const std::size_t> corners,
                const FitOptions& options) {
  std::vector<Stretch> pieces = pieces_of(corridor, corners, options.degree);
  const bool best = options.effort == Effort::best;
  const bool beziers = options.segments == Segments::beziers;
  Meter meter(options.progress, ((best ? perturbing_work + 2 : 1) + (beziers ? 1 : 0)) *
                                    static_cast<double>(corridor.lap + pieces.size()));
  for_each_piece(pieces, options.threads, [&](std::size_t i, unsigned threads) {
    fit_piece(corridor, options, threads, pieces[i], meter);
  });
  if (!best) return finish(corridor, corners, options, std::move(pieces), meter);
  // Finishing may spend knots, so the smaller of the two is known only after it.
  Finished plain = finish(corridor, corners, options, pieces, meter);
  const std::size_t passes = perturbing_passes(corridor, spans_of(pieces));
  const std::vector<Stretch> blank = pieces_of(corridor, corners, options.degree);
  for_each_piece(pieces, options.threads, [&](std::size_t i, unsigned threads) {
    search_further(corridor, blank[i], passes, threads, pieces[i], meter,
                   perturbing_work * static_cast<double>(pieces[i].sites()));
  });
  Finished further = finish(corridor, corners, options, std::move(pieces), meter);
  const bool better =
      spans_of(further.pieces) <= spans_of(plain.pieces) && (further.untangled || !plain.untangled);
  return better ? std::move(further) : std::move(plain);
}

}  // namespace

FitResult result_within(const Request& request, const Corridor& corridor,
                        std::span<Stretch> pieces) {
  const FitOptions& options = request.options;
  FitResult result = placed_at_rows(request, corridor, assemble(request, corridor, pieces));
  result.report.tolerance = largest_tolerance(options.tolerance, options.tolerances);
  return result;
}

std::vector<Stretch> smallest_pieces(const Corridor& corridor, std::span<const std::size_t> corners,
                                     const FitOptions& options) {
  return search(corridor, corners, options).pieces;
}

FitResult fit_to_tolerance(const Request& request) {
  const Corridor corridor = promised_corridor(request);
  Finished found = search(corridor, corners_of(corridor, request.options), request.options);
  FitResult result = result_within(request, corridor, found.pieces);
  if (!found.untangled) {
    result.report.notes.emplace_back(
        "the curve crosses itself where the points only come close; a smaller tolerance may part "
        "it");
  }
  return result;
}

}  // namespace batten
