#include "fit/squares/to_noise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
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
/// That chance, in units of one over the root of the number of residuals.
constexpr double chance_widths = 5;
/// A double has no digits for more halvings of a span.
constexpr int max_growth_rounds = 60;
/// Growth also stops beyond two spans for each site, with so many to spare for constraints.
constexpr std::size_t spare_spans = 16;
/// With fewer spans than this, a round may gain nothing only because the detail is finer still.
constexpr std::size_t least_level_spans = 64;
/// The level for a pattern rises with the number of runs that could show one by chance: about one
/// for so many sites.
constexpr double sites_per_run = 8;
/// A single site must miss by this factor more, in variance, as noise often has heavy tails.
constexpr double lone_site_factor = 2;
/// Where sites slide, what moves the curve along itself fits no noise. In the plane that is about
/// one of the three degrees of freedom of a knot and its control point.
constexpr double sliding_freedom = 2.0 / 3;
/// Shares of the criterion's price. The knots that matter least go first, so that the others can
/// take their places. Between rounds, knots come cheaply and go at half price, which moves them.
constexpr std::array first_prunings{0.1, 0.4};
constexpr double trial_enriching = 0.3;
constexpr double trial_pruning = 0.5;
/// The rounds of such edits, for each effort.
constexpr int fast_rounds = 1;
constexpr int default_rounds = 3;
constexpr int best_rounds = 8;
/// A ring is pruned from this many seams, so that each knot is well away from one of them.
constexpr int ring_seams = 3;
constexpr Depth settling{30, 1e-4};

/// Whether the residuals of some run of sites in `span` lean one way by more than noise
/// of the given variance would. The runs are halves, quarters and so on (Davies and Kovac 2001).
bool shows_pattern(const Corridor& corridor, const Stretch& stretch, const PowerForm& form,
                   std::size_t span, Range sites, double variance) {
  const double level =
      variance *
      (square(pattern_level) + 2 * std::log(1 + static_cast<double>(sites.size()) / sites_per_run));
  for (std::size_t a = 0; a < corridor.dimension(); ++a) {
    std::vector<std::array<double, 2>> runs;  // The weighted sum of the residuals, and the weight.
    for (std::size_t i = sites.first; i < sites.last; ++i) {
      const std::size_t site = stretch.first_site + i;
      const double residual =
          corridor.sites[a][site] - form.at(span, form.u_of(span, stretch.parameters[i]))[a];
      runs.push_back({corridor.weights[site] * residual, corridor.weights[site]});
    }
    for (double factor = lone_site_factor; runs.size() > 1; factor = 1) {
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

/// Data that goes against a constraint on its shape leaves a pattern that no knot can remove. This
/// is whether the knots that `finer` adds gained no more than they would on noise of that size.
bool has_levelled_off(const Corridor& corridor, const SquaresFit& fit, const SquaresFit& finer) {
  const std::size_t spans = finer.by_span.size();
  const auto added = static_cast<double>(spans - fit.by_span.size());
  return corridor.constraints.on_shape() && finer.broken.empty() && spans > least_level_spans &&
         fit.total - finer.total < added * square(finer.typical_error());
}

/// Halves spans until the residuals look like noise and the constraints can be met.
SquaresFit grow_to_noise(SquaresFitter& fitter, Stretch stretch, double variance, Meter& meter) {
  const Corridor& corridor = fitter.corridor();
  std::vector<double> breaks = stretch.draft.copy_breaks();
  SquaresFit fit{std::move(stretch)};
  PowerForm form;
  for (int round = 0; round < max_growth_rounds; ++round) {
    meter.add_or_throw(0);
    SquaresFit finer = fitter.refit(fit, breaks);
    const bool level = round > 0 && has_levelled_off(corridor, fit, finer);
    fit = std::move(finer);
    if (level) break;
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
    if (breaks.size() == form.spans() + 1 || breaks.size() > 2 * corridor.lap + spare_spans) break;
    std::ranges::sort(breaks);
  }
  return fitter.confine(std::move(fit), {});
}

/// Smooths `fit` if cross-validation gains by that and it strays no more. Returns the smoothing.
double smooth_if_better(SquaresFitter& fitter, SquaresFit& fit) {
  const SmoothingChoice choice = validated_smoothing(fitter.corridor(), fit.stretch);
  if (!(choice.gain > least_smoothing_gain)) return 0;
  SquaresFit smoothed = fitter.smoothed(fit.stretch, choice.epsilon, 0);
  if (smoothed.strays.size() > fit.strays.size() || smoothed.broken.size() > fit.broken.size())
    return 0;
  fit = std::move(smoothed);
  return choice.epsilon;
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
  const int rounds = by_effort(options.effort, fast_rounds, default_rounds, best_rounds);
  Meter meter(options.progress, rounds);
  corridor.corners = corners_of(corridor, options, std::sqrt(estimate));
  const Stretch start = whole_stretch(corridor, corridor.corners, options.degree);
  SquaresFitter fitter(corridor);
  KnotEditor editor(fitter, grow_to_noise(fitter, start, estimate, meter), meter);

  const double count = observations(corridor);
  const auto residual_variance = [&] {
    const double used = editor.freedom() * (corridor.sliding() ? sliding_freedom : 1);
    // A fit that uses more than half of the residuals says little about their variance.
    return (editor.total() + corridor.scatter) / std::max(count - used, count / 2);
  };
  double price = std::log(count) * estimate;
  const auto prune = [&](double share) {
    for (double before = HUGE_VAL; editor.freedom() < before;) {
      before = editor.freedom();
      for (int side = 0; side < (start.draft.periodic() ? ring_seams : 1); ++side) {
        editor.turn();
        editor.prune(share * price);
      }
    }
  };
  // Curves have their corners already, and the user's own must stay where they are.
  const bool edits_corners = corridor.is_function() && options.corners &&
                             options.corner_rows.empty() && options.degree > 1;
  for (const double share : first_prunings) prune(share);
  for (int round = 0; round < rounds; ++round) {
    if (edits_corners) editor.sharpen(price);
    price = std::log(count) * std::max(estimate, residual_variance());
    prune(1);
    if (edits_corners) editor.soften(price);
    editor.enrich(round + 1 < rounds ? trial_enriching * price : price);
    if (round + 1 < rounds) prune(trial_pruning);
    meter.add_or_throw(1);
  }
  const double variance = residual_variance();

  SquaresFit fit = fitter.confine(std::move(editor).finish(), settling);
  if (SquaresFit settled = fitter.confine(fitter.polish(fit.stretch, std::sqrt(variance), settling),
                                          settling, SquaresFitter::brief_stiffenings);
      settled.as_sound_as(fit) && settled.strays.size() <= fit.strays.size())
    fit = std::move(settled);
  const double epsilon = options.degree > 1 ? smooth_if_better(fitter, fit) : 0;
  FitResult result = squares_result(request, corridor, std::move(fit));
  result.report.smoothing = epsilon;
  // Sites that slide must stay in order, which adds to their residuals where they are dense.
  result.report.noise =
      corridor.sliding() ||
              variance > square(heavy_tails + chance_widths / std::sqrt(count)) * estimate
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
