#include "fit/pieces.hpp"

#include <algorithm>
#include <numbers>

#include "fit/certify.hpp"
#include "fit/prune.hpp"
#include "fit/seed.hpp"
#include "points/corners.hpp"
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
  for (std::size_t i = 0; i < piece.sites(); ++i) {
    const Vec site = corridor.site(piece.first_site + i);
    shares.push_back(line.share_nearest(site));
    if (distance(site, line.at(shares.back())) > 1) return false;
  }
  shares.back() = 1;

  Stretch straight = piece;
  const std::vector<double> ends = fewest_breaks(corridor, piece);
  lay_on_polyline(corridor, ends, straight);
  for (std::size_t k = 1; k < piece.draft.degree; ++k) {
    straight.draft.set_control(
        k, line.at(static_cast<double>(k) / static_cast<double>(piece.draft.degree)));
  }
  put_in_order(shares, straight.parameters);
  for (double& t : straight.parameters) t = std::lerp(ends.front(), ends.back(), t);
  PowerForm form;
  form.assign(straight.draft);
  if (!Certifier(corridor).check(form, straight.samples(corridor)).empty()) return false;
  piece = std::move(straight);
  return true;
}

}  // namespace

Corridor corridor_for(const Points& points, const FitOptions& options, double tolerance) {
  const bool promised = options.tolerance.has_value();
  if (options.kind == Kind::function) return function_corridor(points, tolerance, promised);
  const bool returns =
      points.size() > 2 && std::ranges::equal(points[0], points[points.size() - 1]);
  return curve_corridor(points, {tolerance, options.closed.value_or(returns), options.polyline,
                                 options.parameters, promised});
}

std::vector<std::size_t> cuts_of(const Corridor& corridor, const FitOptions& options) {
  std::vector<std::size_t> cuts;
  if (options.corners && !corridor.is_function()) {
    CornerRule rule{.polyline = options.polyline};
    if (options.corner_angle) rule.least_turn = *options.corner_angle * std::numbers::pi / 180;
    cuts = find_corners(corridor, rule);
  }
  if (!corridor.closed) {
    cuts.insert(cuts.begin(), 0);
    cuts.push_back(corridor.lap - 1);
  } else if (!cuts.empty()) {
    cuts.push_back(cuts.front() + corridor.lap);
  }
  return cuts;
}

Stretch stretch_between(const Corridor& corridor, std::span<const std::size_t> cuts, int degree) {
  const Range sites =
      cuts.empty() ? Range{corridor.lap, 2 * corridor.lap} : Range{cuts.front(), cuts.back() + 1};
  const End clamped = corridor.is_function() ? End::loose : End::pinned;
  const End ends = cuts.empty() ? End::wrapped : clamped;
  Stretch stretch;
  stretch.draft = {static_cast<std::size_t>(degree), corridor.dimension(), {}, {}, ends, ends};
  stretch.first_site = sites.first;
  stretch.parameters.assign(
      std::span(corridor.first_parameters()).subspan(sites.first, sites.size()));
  stretch.errors.resize(sites.size());
  return stretch;
}

std::vector<Stretch> pieces_of(const Corridor& corridor, const FitOptions& options) {
  const std::vector<std::size_t> cuts = cuts_of(corridor, options);
  std::vector<Stretch> pieces;
  if (cuts.empty()) pieces.push_back(stretch_between(corridor, cuts, options.degree));
  for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
    pieces.push_back(stretch_between(corridor, std::span(cuts).subspan(k, 2), options.degree));
  }
  return pieces;
}

void fit_pieces(const Corridor& corridor, const FitOptions& options, std::vector<Stretch>& pieces) {
  const Budget budget = Budget::of(options.effort);
  std::vector<std::size_t> sizes;
  sizes.reserve(pieces.size());
  for (const Stretch& piece : pieces) sizes.push_back(piece.sites());
  Meter meter(options.progress, static_cast<double>(corridor.lap + pieces.size()));
  share_threads(sizes, options.threads, [&](std::size_t i, unsigned threads) {
    Stretch& piece = pieces[i];
    if (try_line(corridor, piece)) return meter.add_or_throw(static_cast<double>(piece.sites()));
    seed(corridor, fewest_breaks(corridor, piece), piece, meter);
    prune(corridor, budget, threads, piece, meter);
  });
}

}  // namespace batten
