#include "fit/noise/grow_to_noise.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "fit/noise/residuals.hpp"
#include "solve/sample_blocks.hpp"

namespace batten {
namespace {

/// Growth goes on while the residuals of a run of sites add up to this many deviations. It is low
/// enough for chance to pass it now and then, since pruning follows.
constexpr double pattern_level = 2.7;
/// The level rises with the number of runs that could show a pattern by chance: about one for so
/// many sites.
constexpr double sites_per_run = 8;
/// A single site must miss by this factor more, in variance, as noise often has heavy tails.
constexpr double lone_site_factor = 2;
/// A double has no digits for more halvings of a span.
constexpr int max_growth_rounds = 60;
/// Growth also stops beyond two spans for each site, with so many to spare for constraints.
constexpr std::size_t spare_spans = 16;
/// With fewer spans than this, a round may gain nothing only because the detail is finer still.
constexpr std::size_t least_level_spans = 64;

/// Whether the `residuals` of some run of `sites` lean one way by more than noise of the given
/// variance would. The runs are halves, quarters and so on (Davies and Kovac 2001).
bool shows_pattern(const Columns& residuals, const double* weights, Range sites, double variance) {
  const double level =
      variance *
      (square(pattern_level) + 2 * std::log(1 + static_cast<double>(sites.size()) / sites_per_run));
  std::vector<std::array<double, 2>> runs;  // The weighted sum of the residuals, and the weight.
  for (std::size_t a = 0; a < residuals.columns(); ++a) {
    runs.reserve(sites.size() + 1);
    runs.resize(sites.size());
    for (std::size_t i = sites.first; i < sites.last; ++i)
      runs[i - sites.first] = {weights[i] * residuals[a][i], weights[i]};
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

}  // namespace

SquaresFit grow_to_noise(SquaresFitter& fitter, Stretch stretch, std::vector<double> breaks,
                         double variance, Meter& meter) {
  const Corridor& corridor = fitter.corridor();
  const double* weights = &corridor.weights[stretch.first_site];
  SquaresFit fit{std::move(stretch)};
  for (int round = 0; round < max_growth_rounds; ++round) {
    meter.add_or_throw(0);
    SquaresFit finer = fitter.refit(fit, breaks);
    const bool level = round > 0 && has_levelled_off(corridor, fit, finer);
    fit = std::move(finer);
    if (level) break;
    // Stations are uncertain by about the unit of the corridor.
    const Columns residuals = residuals_of(corridor, fit.stretch, 1);
    const Knots knots = fit.stretch.draft.knots();
    for_each_span(fit.stretch.draft.breaks(), fit.stretch.parameters,
                  [&](std::size_t span, Range sites) {
                    const double middle = knots.left(span) + knots.width(span) / 2;
                    const bool needs_knot = std::ranges::count(fit.broken, span) > 0 ||
                                            shows_pattern(residuals, weights, sites, variance);
                    if (needs_knot && middle > knots.left(span) && middle < knots.right(span))
                      breaks.push_back(middle);
                  });
    if (breaks.size() == knots.spans() + 1 || breaks.size() > 2 * corridor.lap + spare_spans) break;
    std::ranges::sort(breaks);
  }
  return fit;
}

}  // namespace batten
