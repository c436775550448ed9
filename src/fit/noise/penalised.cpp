#include "fit/noise/penalised.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "fit/noise/residuals.hpp"
#include "fit/optimise/pieces.hpp"
#include "fit/tolerance/seed.hpp"
#include "points/noise.hpp"
#include "spline/knot_vectors.hpp"

namespace batten {
namespace {

/// This share of the stations is added to the arc lengths, so that no two sites have the same.
constexpr double station_share = 1e-3;
/// Fewer spans may move the spline by this share of its own variance.
constexpr double thinning_share = 0.05;
/// The search for their number ends within this share of it.
constexpr std::size_t spans_per_step = 16;
/// Sites that are nearer than this share of the range get one knot. A spline could follow their
/// noise only with slopes that the data has nowhere.
constexpr double least_span_share = 1e-7;

/// `spans` spans, and the corners of `start`. They are halfway between even in the parameter and
/// even in the sites, so that neither a gap in the data nor a crowd takes them all.
std::vector<double> spread_breaks(const Corridor& corridor, const Stretch& start,
                                  std::optional<std::size_t> spans) {
  std::vector<double> places(start.parameters.begin(), start.parameters.end());
  const Draft& draft = start.draft;
  if (draft.periodic()) places.push_back(draft.knots().end());
  if (spans) {
    std::vector<double> masses(places.size() - 1);
    for (std::size_t i = 0; i < masses.size(); ++i)
      masses[i] = std::sqrt(places[i + 1] - places[i]);
    places = equal_shares(places, masses, *spans);
  }
  const double end = places.back();
  const auto as_one = [near = least_span_share * (end - places.front())](double kept, double next) {
    return next - kept <= near;
  };
  places.erase(std::ranges::unique(places, as_one).begin(), places.end());
  places.back() = end;
  // With a knot at each pin, no crowd of them is too much for the spline.
  for (const Pin& pin : corridor.constraints.pins)
    repeat_knot(start.parameters[(pin.site + corridor.lap - start.first_site) % corridor.lap], 1,
                places);
  const std::span<const double> own = draft.breaks();
  for (std::size_t k = 0; k + 1 < own.size(); ++k) {
    if (own[k] == own[k + 1]) repeat_knot(own[k], draft.degree, places);
  }
  if (draft.periodic()) fill_ring(draft.degree, places);
  return places;
}

double squared_departure(const Corridor& corridor, const Stretch& stretch, const Columns& points) {
  PowerForm form;
  form.assign(stretch.draft);
  Padded distances;
  squared_distances(form, {stretch.parameters, points}, distances);
  return std::inner_product(distances.begin(), distances.end(),
                            &corridor.weights[stretch.first_site], 0.0);
}

}  // namespace

void start_from_arc_lengths(const Stretch& stretch, Corridor& corridor) {
  if (!corridor.sliding()) return;
  const Columns feet = fitted_points(stretch);
  const auto foot = [&](std::size_t site) {
    return feet.row((site + corridor.lap - stretch.first_site) % corridor.lap);
  };
  std::vector<double>& lengths = corridor.chosen_parameters;
  lengths.assign(corridor.size(), 0);
  for (std::size_t site = 1; site < lengths.size(); ++site) {
    lengths[site] = lengths[site - 1] + distance(foot(site - 1), foot(site)) +
                    station_share * (corridor.stations[site] - corridor.stations[site - 1]);
  }
}

Penalised fit_penalised(const Corridor& corridor, const Stretch& start, const PenalisedPlan& plan) {
  SquaresFitter fitter(corridor);
  const auto on_spans = [&](std::optional<std::size_t> spans) {
    Stretch stretch = start;
    lay_on_polyline(corridor, spread_breaks(corridor, start, spans), stretch);
    return stretch;
  };
  const double variance = plan.variance * static_cast<double>(noisy_dimensions(corridor));
  Stretch rich = on_spans(plan.spans);
  const ChosenSmoothing smoothing = best_smoothing(
      corridor, rich, plan.order, plan.spans ? std::optional(plan.price * variance) : std::nullopt);
  SquaresFit best = fitter.smoothed(std::move(rich), smoothing.penalty, 0);

  const Columns points = fitted_points(best.stretch);
  const double allowed = variance * (plan.clean ? static_cast<double>(corridor.site_of_row.size())
                                                : thinning_share * smoothing.controls);
  std::size_t enough = plan.spans.value_or(0);
  for (std::size_t too_few = 0; enough - too_few > 1 + enough / spans_per_step;) {
    const std::size_t spans = std::midpoint(too_few, enough);
    SquaresFit fit = fitter.smoothed(on_spans(spans), smoothing.penalty, 0);
    if (fit.broken.empty() && squared_departure(corridor, fit.stretch, points) <= allowed) {
      best = std::move(fit);
      enough = spans;
    } else {
      too_few = spans;
    }
  }
  slide_to_feet(corridor, best.stretch);
  return {fitter.measure(std::move(best.stretch)), smoothing};
}

}  // namespace batten
