#include "fit/squares/to_size.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include <batten/error.hpp>

#include "fit/assemble.hpp"
#include "fit/optimise/pieces.hpp"
#include "fit/squares/least_squares.hpp"
#include "fit/tolerance/seed.hpp"
#include "support/effort.hpp"
#include "support/meter.hpp"
#include "support/ordering.hpp"
#include "support/random.hpp"

namespace batten {
namespace {

/// Each round of growth adds at most this share of the spans.
constexpr double growth = 0.25;

/// While growing, in an exchange, and at the end.
constexpr Depth growing{4, 1e-2};
constexpr Depth exchanging{15, 2e-3};
constexpr Depth finishing{200, 1e-7};

/// An exchange refits everything, so above this many sites there are fewer of them. A span costs as
/// much as so many sites, for each pair of coordinates.
constexpr std::size_t exchange_sites = 5000;
constexpr std::size_t sites_per_span = 4;
/// Under a constraint on the shape, each solve takes more Newton steps the more spans there are. A
/// span then costs this many sites for each other span.
constexpr std::size_t sites_per_shaped_pair = 4;
/// Pins and tangents take about this many solves where one would do without them.
constexpr std::size_t solves_under_anchors = 6;

/// The exchanges of a small fit, for each effort.
constexpr std::size_t fast_exchanges = 8;
constexpr std::size_t default_exchanges = 60;
constexpr std::size_t best_exchanges = 400;

/// An exchange scales each cost and need by a uniform random number to this power. Factors of such
/// different sizes mostly keep the obvious choice, but not always.
constexpr double scatter_power = -3;

/// One exchange moves up to one knot in this many.
constexpr std::size_t spans_per_move = 24;

/// More control points than this for each row would leave nearly all of them undetermined.
constexpr std::size_t max_controls_per_row = 6;

/// What the spans of a draft cost in each step, as a number of sites.
std::size_t span_work(const Corridor& corridor, const Draft& draft) {
  if (corridor.constraints.on_shape()) return sites_per_shaped_pair * draft.spans() * draft.spans();
  return sites_per_span * draft.spans() * draft.dimension * draft.dimension *
         (corridor.constraints.any() ? solves_under_anchors : 1);
}

std::size_t exchanges_for(Effort effort, const Corridor& corridor, const Stretch& stretch) {
  const std::size_t work = std::max(stretch.sites(), span_work(corridor, stretch.draft));
  const std::size_t most = by_effort(effort, fast_exchanges, default_exchanges, best_exchanges);
  return most * exchange_sites / std::max(work, exchange_sites);
}

/// With very many spans the last steps are dear, and each gains on only a few of them.
Depth finishing_for(const Corridor& corridor, const Draft& draft) {
  const std::size_t work = std::max(span_work(corridor, draft), exchange_sites);
  const auto steps = static_cast<int>(std::size_t{finishing.steps} * exchange_sites / work);
  return {std::max(steps, 2 * exchanging.steps), finishing.least_gain};
}

/// For each break, roughly the squared error that removing it would add: the jump in the highest
/// derivative over the spans beside it. It is infinite for the ends and for corners.
std::vector<double> removal_costs(const Draft& draft) {
  PowerForm form;
  form.assign(draft);
  std::vector<double> costs(form.spans() + 1, HUGE_VAL);
  for (std::size_t span = 1; span < form.spans(); ++span) {
    if (form.empty(span - 1) || form.empty(span)) continue;
    const double reach = 1 / std::sqrt(form.scale(span - 1) * form.scale(span));
    const auto highest = [&](std::size_t side) {
      return std::pow(reach * form.scale(side), draft.degree) *
             form.coefficient(side, draft.degree);
    };
    costs[span] = reach * square(distance(highest(span - 1), highest(span)));
  }
  return costs;
}

std::vector<double> width_shares(const Draft& draft) {
  const Knots knots = draft.knots();
  std::vector<double> shares(knots.spans());
  for (std::size_t span = 0; span < shares.size(); ++span)
    shares[span] = knots.width(span) / (knots.end() - knots.start());
  return shares;
}

std::size_t empty_spans(std::span<const double> breaks) {
  std::size_t count = 0;
  for (std::size_t k = 1; k < breaks.size(); ++k) count += breaks[k] <= breaks[k - 1] ? 1U : 0U;
  return count;
}

/// The sites of a curve back at their first parameters, with the `breaks` between the same sites.
Stretch unslid(const Corridor& corridor, Stretch stretch, std::vector<double>& breaks) {
  const std::vector<double>& first = corridor.first_parameters();
  std::vector<double> now(stretch.parameters.begin(), stretch.parameters.end());
  std::size_t site = stretch.first_site;
  std::copy_n(&first[site], stretch.sites(), stretch.parameters.begin());
  const double period = breaks.back() - breaks.front();
  if (stretch.draft.periodic()) {
    now.insert(now.begin(), now.back() - period);
    now.push_back(now[1] + period);
    --site;
  }
  for (double& knot : breaks) {
    const std::size_t i = std::clamp<std::size_t>(count_up_to(now, knot, 0), 1, now.size() - 1) - 1;
    knot = std::lerp(first[site + i], first[site + i + 1],
                     now[i + 1] > now[i] ? (knot - now[i]) / (now[i + 1] - now[i]) : 1);
  }
  breaks.front() = std::min(breaks.front(), stretch.parameters[0]);
  if (stretch.draft.periodic()) breaks.back() = breaks.front() + (first[corridor.lap] - first[0]);
  return stretch;
}

class KnotSearch {
 public:
  KnotSearch(const Corridor& corridor, const Stretch& stretch)
      : corridor_(corridor),
        fitter_(corridor),
        best_(fitter_.refit({stretch}, stretch.draft.copy_breaks(), growing)) {}

  [[nodiscard]] const SquaresFit& best() const { return best_; }

  /// Adds some knots. Returns false once there are `spans` spans, or there is no room for more.
  bool grow_towards(std::size_t spans) {
    turn_ring();
    const std::size_t present = best_.by_span.size();
    std::vector<double> breaks = best_.stretch.draft.copy_breaks();
    if (present == spans) {
      best_ = fitter_.confine(fitter_.refit(best_, breaks, exchanging), growing);
      return false;
    }
    const auto batch = static_cast<std::size_t>(growth * static_cast<double>(present));
    const std::size_t count = std::clamp<std::size_t>(batch, 1, spans - present);
    // Where the error is only rounding, the widest spans go first.
    const std::vector<double> shares = width_shares(best_.stretch.draft);
    std::vector<double> need = best_.by_span;
    for (std::size_t span = 0; span < present; ++span)
      need[span] += square(corridor_.margin) * shares[span];
    for (const std::size_t span : best_.broken) need[span] = HUGE_VAL;
    add_knots(std::move(need), count, breaks);
    if (breaks.size() == present + 1) return false;
    SquaresFit finer = fitter_.refit(best_, breaks, growing);
    if (finer.broken.size() > best_.broken.size()) {
      // The span at a given tangent has become too short to hold it, so the knots go elsewhere.
      breaks = best_.stretch.draft.copy_breaks();
      add_knots(shares, count, breaks);
      finer = fitter_.refit(best_, breaks, growing);
    }
    best_ = std::move(finer);
    if (corridor_.sliding()) try_unslid(std::move(breaks));
    best_ = fitter_.confine(std::move(best_), growing, SquaresFitter::brief_stiffenings);
    return true;
  }

  void exchange() {
    turn_ring();
    const auto scatter = [&](double value) {
      return value * std::pow(1 - random_.uniform(), scatter_power);
    };
    std::vector<double> cheapness = removal_costs(best_.stretch.draft);
    for (double& value : cheapness) value = -scatter(value);
    std::vector<double> need = best_.by_span;
    for (double& value : need) value = scatter(value);

    std::vector<double> breaks = best_.stretch.draft.copy_breaks();
    std::vector<std::size_t> dropped =
        largest(cheapness, 1 + random_.below(1 + need.size() / spans_per_move));
    std::erase_if(dropped, [&](std::size_t i) { return std::isinf(cheapness[i]); });
    std::ranges::sort(dropped, std::greater());
    for (const std::size_t i : dropped)
      breaks.erase(breaks.begin() + static_cast<std::ptrdiff_t>(i));
    add_knots(need, dropped.size(), breaks);
    if (!dropped.empty() && breaks.size() == need.size() + 1)
      keep_if_better(fitter_.refit(best_, breaks, exchanging));
  }

  SquaresFit finish() {
    keep_if_better(fitter_.refit(best_, best_.stretch.draft.copy_breaks(),
                                 finishing_for(corridor_, best_.stretch.draft)));
    return std::move(best_);
  }

 private:
  /// Sites that slid onto a curve that was still far away may be stuck in the wrong places.
  void try_unslid(std::vector<double> breaks) {
    const SquaresFit start{unslid(corridor_, best_.stretch, breaks), best_.total};
    if (empty_spans(breaks) > empty_spans(best_.stretch.draft.breaks())) return;
    SquaresFit fresh = fitter_.refit(start, breaks, growing);
    if (fresh.as_sound_as(best_) && (fresh.flaws < best_.flaws || fresh.total < best_.total))
      best_ = std::move(fresh);
  }

  [[nodiscard]] bool beats_best(const SquaresFit& fit) const {
    if (fit.broken.size() != best_.broken.size()) return fit.broken.size() < best_.broken.size();
    if (fit.strays.empty() != best_.strays.empty()) return fit.strays.empty();
    return fit.total < best_.total && fit.as_sound_as(best_);
  }

  void keep_if_better(SquaresFit fit) {
    // Few trials get as far as the search for strays, which can only count against them.
    if (!beats_best(fit)) return;
    fit = fitter_.confine(std::move(fit), growing, SquaresFitter::brief_stiffenings);
    if (beats_best(fit)) best_ = std::move(fit);
  }

  /// Adds a knot to `breaks` in the middle of each of the `count` present spans of greatest need.
  void add_knots(std::vector<double> need, std::size_t count, std::vector<double>& breaks) const {
    const Knots knots = best_.stretch.draft.knots();
    const auto middle = [&](std::size_t span) {
      return std::midpoint(knots.left(span), knots.right(span));
    };
    for (std::size_t span = 0; span < need.size(); ++span) {
      if (!(middle(span) > knots.left(span) && middle(span) < knots.right(span))) need[span] = -1;
    }
    for (const std::size_t span : largest(need, count)) {
      if (need[span] >= 0) breaks.push_back(middle(span));
    }
    std::ranges::sort(breaks);
  }

  /// The knots near a seam are held, so the seam keeps moving.
  void turn_ring() {
    if (!best_.stretch.draft.periodic()) return;
    best_.stretch.rotate(random_.below(best_.by_span.size()), corridor_.lap);
    best_ = fitter_.with_strays(fitter_.measure(std::move(best_.stretch)));
  }

  const Corridor& corridor_;
  SquaresFitter fitter_;
  Random random_{1};
  SquaresFit best_;
};

/// A periodic function gets one more knot at the end, for its start.
std::size_t controls_of(const Corridor& corridor, const Stretch& stretch) {
  return stretch.draft.knots().controls() + (corridor.closed && corridor.is_function() ? 1 : 0);
}

/// Where a search ended, which may be short of the request.
struct Outcome {
  SquaresFit fit;
  bool has_size;
  double rms_error;

  /// The lower the better.
  [[nodiscard]] auto rank() const {
    return std::tuple(!has_size, !fit.broken.empty(), !fit.strays.empty(), rms_error);
  }
};

Outcome search_from(const Request& request, const Corridor& corridor, const Stretch& start,
                    std::size_t controls, Meter& meter) {
  KnotSearch search(corridor, start);
  const std::size_t spans = start.draft.spans() + controls - controls_of(corridor, start);
  while (search.grow_towards(spans)) meter.add_or_throw(0);
  const std::size_t exchanges =
      exchanges_for(request.options.effort, corridor, search.best().stretch);
  for (std::size_t i = 0; i < exchanges; ++i) {
    search.exchange();
    meter.add_or_throw(1 / static_cast<double>(exchanges));
  }
  SquaresFit fit = search.finish();
  const bool has_size = fit.by_span.size() == spans;
  const double mean_square =
      (fit.total + corridor.scatter) / static_cast<double>(request.points.size());
  return {std::move(fit), has_size, corridor.frame.unit * std::sqrt(mean_square)};
}

FitResult result_of(const Request& request, const Corridor& corridor, Outcome outcome,
                    std::size_t controls) {
  if (!outcome.has_size) {
    throw GaveUp(
        fmt::format("the search gave up at {} control points: its spans are too narrow to split",
                    controls_of(corridor, outcome.fit.stretch)));
  }
  FitResult result = squares_result(request, corridor, std::move(outcome.fit));
  // The start may have had its knot already.
  if (const Knots knots = knots_of(result.spline); knots.controls() < controls) {
    const std::size_t last = knots.span_at(knots.end());
    result.spline = result.spline.insert_knot(std::midpoint(knots.left(last), knots.right(last)));
  }
  return result;
}

}  // namespace

void check_controls(std::size_t controls, std::size_t least, std::size_t rows) {
  if (const std::size_t most = std::max(least, max_controls_per_row * rows);
      controls < least || controls > most) {
    throw InvalidInput(
        fmt::format("controls is {}; for this degree and shape and {} points it must be {} to {}",
                    controls, rows, least, most));
  }
}

FitResult fit_to_size(const Request& request, std::size_t controls) {
  const FitOptions& options = request.options;
  Corridor coarse = squares_corridor(request);
  coarse.corners = named_corners(coarse, options);
  const Stretch plain = whole_stretch(coarse, coarse.corners, options.degree);
  check_controls(controls, controls_of(coarse, plain), request.points.size());
  Meter meter(options.progress, 2);  // One search without corners, and one with.
  Outcome best = search_from(request, coarse, plain, controls, meter);

  // Corners are judged at the scale of the error that remains without them.
  Corridor fine = squares_corridor(request, best.rms_error);
  fine.corners = corners_of(fine, options);
  const Stretch cornered = whole_stretch(fine, fine.corners, options.degree);
  if (fine.corners != coarse.corners && controls_of(fine, cornered) <= controls) {
    if (Outcome rival = search_from(request, fine, cornered, controls, meter);
        rival.rank() < best.rank())
      return result_of(request, fine, std::move(rival), controls);
  }
  return result_of(request, coarse, std::move(best), controls);
}

}  // namespace batten
