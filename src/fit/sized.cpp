#include "fit/sized.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include <batten/error.hpp>

#include "fit/assemble.hpp"
#include "fit/least_squares.hpp"
#include "fit/pieces.hpp"
#include "fit/seed.hpp"
#include "points/bounds.hpp"
#include "support/random.hpp"

namespace batten {
namespace {

/// Each round of growth adds at most this share of the spans.
constexpr double growth = 0.25;

/// The steps, and the least gain for one, while growing, in an exchange, and at the end.
struct Depth {
  int steps;
  double least_gain;
};
constexpr Depth growing{4, 1e-2};
constexpr Depth exchanging{15, 2e-3};
constexpr Depth finishing{200, 1e-7};

/// An exchange refits everything, so above this many sites there are fewer of them.
constexpr std::size_t exchange_sites = 5000;

/// One exchange moves up to one knot in this many.
constexpr std::size_t spans_per_move = 24;

/// Stands in for the tolerance, as a share of the size of the data, until there is an error to go
/// by.
constexpr double nominal_tolerance = 1e-3;

/// More control points than this for each row would leave nearly all of them undetermined.
constexpr std::size_t max_controls_per_row = 6;

std::size_t exchanges_for(Effort effort, std::size_t sites) {
  const std::size_t most = effort == Effort::fast ? 8 : (effort == Effort::normal ? 60 : 400);
  return most * exchange_sites / std::max(sites, exchange_sites);
}

/// The indices of the `count` largest values.
std::vector<std::size_t> largest(const std::vector<double>& values, std::size_t count) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return values[i]; });
  order.resize(std::min(count, order.size()));
  return order;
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

class KnotSearch {
 public:
  KnotSearch(const Corridor& corridor, const Stretch& stretch, const std::vector<double>& breaks)
      : corridor_(corridor), fitter_(corridor), best_(refit({stretch}, breaks, growing)) {}

  /// Adds some knots. Returns false once there are `spans` spans.
  bool grow_towards(std::size_t spans) {
    turn_ring();
    const std::size_t present = best_.by_span.size();
    std::vector<double> breaks = present_breaks();
    if (present == spans) {
      best_ = refit(best_, breaks, exchanging);
      return false;
    }
    const auto batch = static_cast<std::size_t>(growth * static_cast<double>(present));
    add_knots(best_.by_span, std::clamp<std::size_t>(batch, 1, spans - present), breaks);
    if (breaks.size() == present + 1)
      throw Infeasible("the parameters have no room for so many knots");
    best_ = refit(best_, breaks, growing);
    return true;
  }

  void exchange() {
    turn_ring();
    // Random factors of very different sizes mostly keep the obvious choice, but not always.
    const auto scatter = [&](double value) { return value * std::pow(1 - random_.uniform(), -3); };
    std::vector<double> cheapness = removal_costs(best_.stretch.draft);
    for (double& value : cheapness) value = -scatter(value);
    std::vector<double> need = best_.by_span;
    for (double& value : need) value = scatter(value);

    std::vector<double> breaks = present_breaks();
    std::vector<std::size_t> dropped =
        largest(cheapness, 1 + random_.below(1 + need.size() / spans_per_move));
    std::erase_if(dropped, [&](std::size_t i) { return std::isinf(cheapness[i]); });
    std::ranges::sort(dropped, std::greater());
    for (const std::size_t i : dropped)
      breaks.erase(breaks.begin() + static_cast<std::ptrdiff_t>(i));
    add_knots(need, dropped.size(), breaks);
    if (!dropped.empty() && breaks.size() == need.size() + 1)
      keep_if_better(refit(best_, breaks, exchanging));
  }

  Stretch finish() {
    keep_if_better(refit(best_, present_breaks(), finishing));
    return std::move(best_.stretch);
  }

 private:
  SquaresFit refit(const SquaresFit& start, const std::vector<double>& breaks, const Depth& depth) {
    return fitter_.refit(start, breaks, depth.steps, depth.least_gain);
  }

  void keep_if_better(SquaresFit fit) {
    if (fit.total < best_.total && fit.flaws <= best_.flaws) best_ = std::move(fit);
  }

  [[nodiscard]] std::vector<double> present_breaks() const {
    const std::span<const double> breaks = best_.stretch.draft.breaks();
    return {breaks.begin(), breaks.end()};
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
    const std::size_t span = random_.below(best_.by_span.size());
    best_.stretch.rotate(span, corridor_.lap);
    std::ranges::rotate(best_.by_span, best_.by_span.begin() + static_cast<std::ptrdiff_t>(span));
  }

  const Corridor& corridor_;
  SquaresFitter fitter_;
  Random random_{1};
  SquaresFit best_;
};

/// The fit with corners at the inner `cuts`, unless they alone need more control points.
std::optional<FitResult> fit_with_cuts(const Points& points, const FitOptions& options,
                                       const Corridor& corridor,
                                       const std::vector<std::size_t>& cuts, std::size_t controls,
                                       Meter& meter) {
  const Stretch stretch = stretch_between(corridor, cuts, options.degree);
  const std::size_t degree = stretch.draft.degree;
  std::vector<double> breaks = fewest_breaks(corridor, stretch);
  for (std::size_t k = 1; k + 1 < cuts.size(); ++k) {
    breaks.insert(breaks.end() - 1, degree, corridor.first_parameters()[cuts[k]]);
  }
  if (breaks.size() - 1 + degree > controls) return {};

  KnotSearch search(corridor, stretch, breaks);
  while (search.grow_towards(controls - degree)) meter.add_or_throw(0);
  const std::size_t exchanges = exchanges_for(options.effort, corridor.lap);
  for (std::size_t i = 0; i < exchanges; ++i) {
    search.exchange();
    meter.add_or_throw(1 / static_cast<double>(exchanges));
  }
  const Stretch fitted = search.finish();
  return result_for_rows(corridor, points, assemble(corridor, points, {&fitted, 1}));
}

/// The extent of what is fitted, and its distance from zero.
std::pair<double, double> size_and_magnitude(const Points& points, Kind kind) {
  Bounds bounds = bounds_of(points);
  if (kind == Kind::function) bounds.low[0] = bounds.high[0] = 0;
  return {bounds.diagonal(), bounds.magnitude()};
}

}  // namespace

FitResult fit_to_size(const Points& points, const FitOptions& options, std::size_t controls) {
  if (controls > max_controls_per_row * points.size()) {
    throw InvalidInput(fmt::format("controls is {}; {} points allow at most {}", controls,
                                   points.size(), max_controls_per_row * points.size()));
  }
  const auto [size, magnitude] = size_and_magnitude(points, options.kind);
  const double finest = std::max({1e-7 * size, 1e-12 * magnitude, 1e-100});
  const Corridor coarse = corridor_for(points, options, std::max(nominal_tolerance * size, finest));
  Meter meter(options.progress, 2);  // One search without corners, and one with.
  FitOptions no_corners = options;
  no_corners.corners = false;
  const std::vector<std::size_t> ends = cuts_of(coarse, no_corners);
  std::optional<FitResult> best = fit_with_cuts(points, options, coarse, ends, controls, meter);
  if (!best) {
    const auto degree = static_cast<std::size_t>(options.degree);
    throw InvalidInput(fmt::format("controls is {}; {} spline of degree {} needs at least {}",
                                   controls, coarse.closed ? "a closed" : "a", degree,
                                   degree + (coarse.closed ? least_periodic_spans(degree) : 1)));
  }

  // Corners are judged at the scale of the error that remains without them.
  const Corridor fine = corridor_for(points, options, std::max(best->report.rms_error, finest));
  if (const std::vector<std::size_t> cuts = cuts_of(fine, options); cuts != ends) {
    std::optional<FitResult> cornered = fit_with_cuts(points, options, fine, cuts, controls, meter);
    if (cornered && cornered->report.rms_error < best->report.rms_error) best = std::move(cornered);
  }
  return std::move(*best);
}

}  // namespace batten
