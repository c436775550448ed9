#include "fit/squares/to_noise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fit/optimise/pieces.hpp"
#include "fit/squares/knot_editor.hpp"
#include "fit/squares/smoothing.hpp"
#include "points/errors.hpp"
#include "points/noise.hpp"
#include "support/effort.hpp"
#include "support/ordering.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

/// Corners and jitter are judged at this many standard deviations of the noise.
constexpr double noise_widths = 2.5;
/// Growth goes on while the residuals of a run of sites add up to this many deviations. It is low
/// enough for chance to pass it now and then, since pruning follows.
constexpr double pattern_level = 2.7;
/// Smoothing that gains less than this share in cross-validation is left out.
constexpr double least_smoothing_gain = 2e-3;
/// The residuals measure the noise best, unless they exceed the robust estimate by this factor
/// and by more than chance.
constexpr double heavy_tails = 1.05;
constexpr int max_growth_rounds = 60;
constexpr Depth settling{30, 1e-4};

/// Whether the residuals of some run of sites in `span` lean one way by more than noise
/// of the given variance would. The runs are halves, quarters and so on (Davies and Kovac 2001).
bool shows_pattern(const Corridor& corridor, const Stretch& stretch, const PowerForm& form,
                   std::size_t span, Range sites, double variance) {
  const double level =
      variance * (square(pattern_level) + 2 * std::log(1 + static_cast<double>(sites.size()) / 8));
  for (std::size_t a = 0; a < corridor.dimension(); ++a) {
    std::vector<std::array<double, 2>> runs;  // The weighted sum of the residuals, and the weight.
    for (std::size_t i = sites.first; i < sites.last; ++i) {
      const std::size_t site = stretch.first_site + i;
      const double residual =
          corridor.sites[a][site] - form.at(span, form.u_of(span, stretch.parameters[i]))[a];
      runs.push_back({corridor.weights[site] * residual, corridor.weights[site]});
    }
    for (double factor = 2; runs.size() > 1; factor = 1) {
      if (std::ranges::any_of(
              runs, [&](const auto& run) { return square(run[0]) > factor * level * run[1]; }))
        return true;
      if (runs.size() % 2 == 1) runs.emplace_back();
      for (std::size_t k = 0; k < runs.size(); k += 2)
        runs[k / 2] = {runs[k][0] + runs[k + 1][0], runs[k][1] + runs[k + 1][1]};
      runs.resize(runs.size() / 2);
    }
  }
  return false;
}

/// Halves spans until the residuals look like noise and the constraints can be met.
SquaresFit grow_to_noise(const Corridor& corridor, Stretch stretch, double variance, Meter& meter) {
  SquaresFitter fitter(corridor);
  std::vector<double> breaks = stretch.draft.copy_breaks();
  SquaresFit fit{std::move(stretch)};
  PowerForm form;
  for (int round = 0; round < max_growth_rounds; ++round) {
    meter.add_or_throw(0);
    fit = fitter.refit(fit, breaks);
    form.assign(fit.stretch.draft);
    Range sites;
    for (std::size_t span = 0; span < form.spans(); ++span) {
      sites = form.within(span, fit.stretch.parameters, sites.last);
      const double middle = form.centre(span);
      const bool needs_knot = std::ranges::count(fit.broken, span) > 0 ||
                              shows_pattern(corridor, fit.stretch, form, span, sites, variance);
      if (needs_knot && middle > form.left(span) && middle < form.right(span))
        breaks.push_back(middle);
    }
    if (breaks.size() == form.spans() + 1 || breaks.size() > 2 * corridor.lap + 16) break;
    std::ranges::sort(breaks);
  }
  return fit;
}

/// The number of residuals that carry noise. A site that slides has none along the curve.
double observations(const Corridor& corridor) {
  return static_cast<double>(corridor.site_of_row.size() *
                             (corridor.dimension() - (corridor.sliding() ? 1 : 0)));
}

std::string choice_text(const Spline& spline) {
  const std::span<const double> knots = spline.knots();
  const auto degree = static_cast<std::size_t>(spline.degree());
  std::size_t jumps = 0;
  for (const double t : spline.corners())
    jumps += std::ranges::equal_range(knots, t).size() > degree ? 1U : 0U;
  return fmt::format("the information criterion chose {}, with {} and {}",
                     counted(knots.size() - 2 * degree - 2, "inner knot"),
                     counted(spline.corners().size() - jumps, "corner"), counted(jumps, "jump"));
}

}  // namespace

FitResult fit_to_noise(const Request& request, double noise) {
  const FitOptions& options = request.options;
  Corridor corridor = squares_corridor(request, noise_widths * noise);
  const double estimate = square(noise / corridor.frame.unit);
  const int rounds = by_effort(options.effort, 1, 3, 8);
  Meter meter(options.progress, rounds);
  corridor.corners = corners_of(corridor, options, std::sqrt(estimate));
  const Stretch start = whole_stretch(corridor, corridor.corners, options.degree);
  KnotEditor editor(corridor, grow_to_noise(corridor, start, estimate, meter), meter);

  const double count = observations(corridor);
  const auto residual_variance = [&] {
    const double used = editor.freedom() * (corridor.sliding() ? 2.0 / 3 : 1);
    return (editor.total() + corridor.scatter) / std::max(count - used, count / 2);
  };
  double price = std::log(count) * estimate;
  const auto prune = [&](double share) {
    for (double before = HUGE_VAL; editor.freedom() < before;) {
      before = editor.freedom();
      for (int side = 0; side < (start.draft.periodic() ? 3 : 1); ++side) {
        editor.turn();
        editor.prune(share * price);
      }
    }
  };
  // Curves have their corners already, and the user's own must stay where they are.
  const bool edits_corners = corridor.is_function() && options.corners &&
                             options.corner_rows.empty() && options.degree > 1;
  // The knots that matter least go first, so that the others can take their places.
  for (const double share : {0.1, 0.4}) prune(share);
  for (int round = 0; round < rounds; ++round) {
    if (edits_corners) editor.sharpen(price);
    price = std::log(count) * std::max(estimate, residual_variance());
    prune(1);
    if (edits_corners) editor.soften(price);
    editor.enrich(round + 1 < rounds ? 0.3 * price : price);
    if (round + 1 < rounds) prune(0.5);
    meter.add_or_throw(1);
  }
  const double variance = residual_variance();

  SquaresFit fit = std::move(editor).finish();
  SquaresFitter fitter(corridor);
  if (SquaresFit settled = fitter.polish(fit.stretch, std::sqrt(variance), settling);
      settled.as_sound_as(fit))
    fit = std::move(settled);
  double epsilon = 0;
  if (const SmoothingChoice choice =
          options.degree > 1 ? validated_smoothing(corridor, fit.stretch) : SmoothingChoice{};
      choice.gain > least_smoothing_gain) {
    smooth(corridor, epsilon = choice.epsilon, fit.stretch);
    fit = fitter.measure(std::move(fit.stretch));
  }
  FitResult result = squares_result(request, corridor, std::move(fit));
  result.report.smoothing = epsilon;
  // Sites that slide must stay in order, which adds to their residuals where they are dense.
  result.report.noise =
      corridor.sliding() || variance > square(heavy_tails + 5 / std::sqrt(count)) * estimate
          ? noise
          : corridor.frame.unit * std::sqrt(variance);
  result.report.choice = choice_text(result.spline);
  return result;
}

FitResult fit_to_uneven_noise(const Request& request, double noise) {
  FitResult result = fit_to_noise(request, noise);
  if (!request.options.weights.empty()) return result;
  const Points& points = request.points;
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return result.parameters[row]; });
  const bool slides = request.options.kind == Kind::curve && request.options.parameters.empty();
  // The first fit wavers in the quiet parts, so the weights from the second are better.
  for (int round = 0; round < 2; ++round) {
    const Points fitted = result.spline.evaluate(result.parameters);
    std::vector<double> squares;
    for (const std::size_t row : order)
      squares.push_back(
          square(distance(Vec(fitted[row]), Vec(points[row].last(fitted.dimension())))));
    const std::vector<double> variances =
        uneven_variances(squares, fitted.dimension() - (slides ? 1 : 0));
    if (variances.empty()) break;

    FitOptions options = request.options;
    options.weights.resize(points.size());
    for (std::size_t k = 0; k < order.size(); ++k) options.weights[order[k]] = 1 / variances[k];
    const auto mean = [](const std::vector<double>& values) {
      return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
    };
    result = fit_to_noise({points, options, request.rows}, 1 / std::sqrt(mean(options.weights)));
    report_errors(points, {}, result);
    result.report.noise = std::sqrt(mean(variances));
    const auto [lowest, highest] = std::ranges::minmax(variances);
    result.report.choice +=
        fmt::format("; the rows are weighted by their noise, which varies from {:.2g} to {:.2g}",
                    std::sqrt(lowest), std::sqrt(highest));
  }
  return result;
}

}  // namespace batten
