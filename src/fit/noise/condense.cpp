#include "fit/noise/condense.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <vector>

#include "fit/noise/free_knots.hpp"
#include "fit/noise/grow_to_noise.hpp"
#include "fit/noise/residuals.hpp"
#include "fit/optimise/pieces.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// Fewer sites are fitted quickly as they are.
constexpr std::size_t least_condensed_sites = 300;
/// The survey that finds the detail starts from this many spans, each of at least so many sites.
constexpr std::size_t survey_spans = 64;
constexpr std::size_t least_surveyed_sites = 40;
/// The survey has about twice the spans of the final fit, and each gives this many runs.
constexpr std::size_t runs_per_span = 8;

const std::vector<double>& places_of(const Corridor& corridor) {
  return corridor.sliding() ? corridor.stations : corridor.given_parameters;
}

/// A fit that leaves only noise, with no regard for its size.
Stretch survey(const Corridor& corridor, const FitOptions& options, double variance, Meter& meter) {
  Stretch stretch = noisy_stretch(corridor, options);
  std::vector<double> breaks = stretch.draft.copy_breaks();
  const std::size_t spans = std::min(survey_spans, stretch.sites() / least_surveyed_sites);
  for (std::size_t k = 1; k < spans; ++k)
    repeat_knot(stretch.parameters[k * stretch.sites() / spans], 1, breaks);
  SquaresFitter fitter(corridor);
  return grow_to_noise(fitter, std::move(stretch), std::move(breaks), variance, meter).stretch;
}

/// The first site of each run of one lap, and then the end of the lap.
std::vector<std::size_t> run_starts(const Corridor& corridor, const Stretch& survey) {
  std::vector<std::size_t> starts;
  const Knots knots = survey.draft.knots();
  for (std::size_t span = 0, first = 0; span < knots.spans(); ++span) {
    const std::size_t last = count_up_to(survey.parameters, knots.right(span), first);
    for (std::size_t k = 0; k < runs_per_span; ++k)
      starts.push_back((survey.first_site + first + k * (last - first) / runs_per_span) %
                       corridor.lap);
    first = last;
  }
  const auto keep = [&](std::size_t site) { starts.insert(starts.end(), {site, site + 1}); };
  keep(0);
  keep(corridor.lap - 1);
  for (const std::size_t site : corridor.corners) keep(site);
  for (const Pin& pin : corridor.constraints.pins) keep(pin.site);
  std::ranges::sort(starts);
  starts.erase(std::ranges::unique(starts).begin(), starts.end());
  return starts;
}

/// A plain mean would lie inside each bend. The survey at the mean parameter, plus the mean of its
/// residuals, does not.
void place_means(const Corridor& fine, const Stretch& survey,
                 const std::vector<std::size_t>& starts, Corridor& coarse) {
  const Columns residuals = residuals_of(fine, survey, 0);
  const Points controls(fine.dimension(), survey.draft.control_values);
  const Knots knots = survey.draft.knots();
  std::vector<double>& places = coarse.sliding() ? coarse.stations : coarse.given_parameters;
  for (std::size_t run = 0; run < coarse.lap; ++run) {
    const std::size_t first = starts[run];
    const std::size_t index = (first + fine.lap - survey.first_site) % fine.lap;
    Vec residual(fine.dimension());
    double weight = 0;
    double place = 0;
    double t = 0;
    for (std::size_t k = 0; first + k < starts[run + 1]; ++k) {
      const double own = fine.weights[first + k];
      weight += own;
      residual = residual + own * residuals.row(index + k);
      place += own * (places_of(fine)[first + k] - places_of(fine)[first]);
      t += own * (survey.parameters[index + k] - survey.parameters[index]);
    }
    t = survey.parameters[index] + t / weight;
    const std::size_t span = knots.span_at(t);
    const Vec mean =
        combine(controls, span, knots.degree, knots.basis(span, t)) + (1 / weight) * residual;
    for (std::size_t site = run, lap = 0; site < coarse.size();
         site += coarse.lap, lap += fine.lap) {
      coarse.sites.set_row(site, starts[run + 1] == first + 1 ? fine.site(first) : mean);
      coarse.weights[site] = weight;
      places[site] = places_of(fine)[first + lap] + place / weight;
    }
  }
}

/// A gap between runs is as wide as the widest that it stands for, and holds their middle site too.
void widen_gaps(const Corridor& fine, const std::vector<std::size_t>& starts, Corridor& coarse) {
  const auto middle_of = [&](std::size_t site) {
    const std::size_t run = site % coarse.lap;
    return site / coarse.lap * fine.lap + (starts[run] + starts[run + 1] - 1) / 2;
  };
  coarse.gap_radii.resize(coarse.size() - 1);
  for (std::size_t gap = 0; gap + 1 < coarse.size(); ++gap) {
    const std::size_t first = middle_of(gap);
    const std::size_t last = middle_of(gap + 1);
    const double widest = std::ranges::max(std::span(fine.gap_radii).subspan(first, last - first));
    const double bulge =
        last > first + 1 ? coarse.gap(gap).distance_to(fine.site((first + last) / 2)) : 0;
    coarse.gap_radii[gap] = widest + 2 * bulge;
  }
}

}  // namespace

std::optional<Corridor> condensed(const Corridor& corridor, const FitOptions& options,
                                  double variance, Meter& meter) {
  if (corridor.lap < least_condensed_sites) return {};
  const Stretch surveyed = survey(corridor, options, variance, meter);
  const std::vector<std::size_t> starts = run_starts(corridor, surveyed);
  if (2 * starts.size() > corridor.lap) return {};

  Corridor coarse;
  coarse.frame = corridor.frame;
  coarse.margin = corridor.margin;
  coarse.closed = corridor.closed;
  coarse.period = corridor.period;
  coarse.promised = false;
  coarse.lap = starts.size() - 1;
  coarse.site_of_row.resize(coarse.lap);
  std::iota(coarse.site_of_row.begin(), coarse.site_of_row.end(), 0);
  coarse.constraints = corridor.constraints;
  const auto run_of = [&](std::size_t site) {
    return static_cast<std::size_t>(std::ranges::lower_bound(starts, site) - starts.begin());
  };
  for (Pin& pin : coarse.constraints.pins) pin.site = run_of(pin.site);
  for (const std::size_t site : corridor.corners) coarse.corners.push_back(run_of(site));

  const std::size_t count = corridor.closed ? 2 * coarse.lap + 1 : coarse.lap;
  coarse.sites.reset(corridor.dimension(), count);
  coarse.weights.assign(count + Columns::padding, 0);
  (corridor.sliding() ? coarse.stations : coarse.given_parameters).resize(count);
  place_means(corridor, surveyed, starts, coarse);
  widen_gaps(corridor, starts, coarse);
  return coarse;
}

Stretch spread(const Corridor& coarse, const Stretch& stretch, const Corridor& fine) {
  const bool ring = stretch.draft.periodic();
  const Knots knots = stretch.draft.knots();
  // A ring needs the site before its seam and the one after it too.
  std::vector<double> parameters(stretch.parameters.begin(), stretch.parameters.end());
  if (ring) {
    const double period = knots.end() - knots.start();
    parameters.insert(parameters.begin(), parameters.back() - period);
    parameters.push_back(parameters[1] + period);
  }
  const auto places =
      std::span(places_of(coarse)).subspan(stretch.first_site - (ring ? 1 : 0), parameters.size());
  std::size_t next = 1;
  const auto parameter_of = [&](std::size_t site) {
    const double place = places_of(fine)[site];
    if (!ring && !fine.sliding()) return place;
    while (next + 1 < places.size() && places[next] < place) ++next;
    return std::lerp(parameters[next - 1], parameters[next],
                     (place - places[next - 1]) / (places[next] - places[next - 1]));
  };

  Stretch whole{stretch.draft, count_below(places_of(fine), places.front()), {}, {}, stretch.tried};
  while (ring && whole.first_site < fine.lap &&
         (whole.first_site == 0 || parameter_of(whole.first_site) < knots.start()))
    ++whole.first_site;
  whole.parameters.resize(fine.lap + (fine.closed && !ring ? 1 : 0));
  whole.errors.resize(whole.sites());
  for (std::size_t i = 0; i < whole.sites(); ++i) {
    whole.parameters[i] =
        std::clamp(parameter_of(whole.first_site + i), knots.start(), knots.end());
  }
  slide_to_feet(fine, whole);
  assert(whole.is_consistent());
  return whole;
}

}  // namespace batten
