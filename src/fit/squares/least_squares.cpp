#include "fit/squares/least_squares.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include <batten/error.hpp>

#include "fit/assemble.hpp"
#include "fit/certify/flaws.hpp"
#include "fit/squares/smoothing.hpp"
#include "fit/tolerance/seed.hpp"
#include "solve/sample_blocks.hpp"

namespace batten {
namespace {

/// A failed step raises the damping, so the next may succeed. This many in a row end the descent.
constexpr int max_stalls = 3;

/// A step that gains less than this share of what is at stake in an edit is the last.
constexpr double petty_share = 0.1;
/// Steps gain less and less, so all that are to come do no more than this many like the last.
constexpr double hoped_steps = 3;

/// The last stiffenings hold the sites and the knots, which can otherwise slip past any guard.
constexpr int moving_stiffenings = 10;

}  // namespace

SquaresFit SquaresFitter::refit(const SquaresFit& start, const std::vector<double>& breaks,
                                const Depth& depth) {
  Stretch stretch = start.stretch;
  lay_on_polyline(corridor_, breaks, stretch);
  return polish(std::move(stretch), start.typical_error(), depth);
}

SquaresFit SquaresFitter::fit_knots(Stretch stretch) {
  lay_on_polyline(corridor_, stretch.draft.copy_breaks(), stretch);
  SquaresFit fit = polish(std::move(stretch), 0, {});
  if (!descent_.set.has_guards() && !corridor_.near_rounding()) return fit;
  // The first fit tells the second how strong its guards should be.
  const double typical_error = fit.typical_error();
  return polish(std::move(fit.stretch), typical_error, {});
}

SquaresFit SquaresFitter::polish(Stretch stretch, double typical_error, const Depth& depth,
                                 const Aim& aim) {
  Draft& draft = stretch.draft;
  descent_.start(stretch);
  descent_.set.choose(stretch, descent_.form(), std::max(typical_error, corridor_.margin));
  // A solve is good to about ten digits, and conditions may need more. Repair sees to a promise.
  if (!descent_.settle(draft) && !corridor_.promised) std::ignore = descent_.settle(draft);
  if (depth.steps == 0) return measure(std::move(stretch));
  const double unclaimed = descend(draft, depth, aim);
  descent_.hand_back(stretch);
  SquaresFit fit = measure(std::move(stretch));
  fit.unclaimed = unclaimed;
  return fit;
}

double SquaresFitter::descend(Draft& draft, const Depth& depth, const Aim& aim) {
  descent_.project();
  Score score = descent_.score({});
  for (int step = 0, stalls = 0;
       step < depth.steps && stalls < max_stalls && score.loss > aim.enough; ++step) {
    const double before = score.loss;
    score = descent_.improve(draft, {}, score, draft.degree > 1 || !corridor_.sliding());
    const double gain = before - score.loss;
    stalls = gain == 0 ? stalls + 1 : 0;
    if (stalls > 0) continue;
    if (gain < std::max(depth.least_gain * before, petty_share * aim.stake)) break;
    // What is left counts from a stake below the aim, which is the error before a removal.
    const double left = score.loss - aim.total + aim.stake;
    if (left > aim.stake) {
      const double hope = left * std::pow(left / (left + gain), hoped_steps);
      if (hope > aim.stake) return left - hope;
    }
  }
  return 0;
}

SquaresFit SquaresFitter::measure(Stretch stretch) {
  form_.assign(stretch.draft);
  squared_distances(form_, stretch.samples(corridor_), distances_);
  SquaresFit fit;
  fit.by_span.assign(form_.spans(), 0);
  vectorised(form_.instruction_set(), [&] {
    const double* const weights = &corridor_.weights[stretch.first_site];
    Lanes worst = 0;
    for_each_span(form_.breaks(), stretch.parameters, [&](std::size_t span, Range sites) {
      Lanes sum = 0;
      for (std::size_t i = sites.first; i < sites.last; i += Lanes::width) {
        const Lanes distances = Lanes::load(&distances_[i]) * Lanes::first(sites.last - i);
        sum += Lanes::load(weights + i) * distances;
        worst = larger(distances, worst);
      }
      fit.total += fit.by_span[span] = sum.sum();
    });
    fit.worst = std::sqrt(worst.largest());
  });
  fit.flaws = count_flaws(corridor_, stretch, form_);
  descent_.conditions.open(stretch);
  fit.broken = descent_.conditions.broken_spans(stretch.draft);
  fit.stretch = std::move(stretch);
  return fit;
}

template <class Refit>
SquaresFit SquaresFitter::stiffen_until_confined(SquaresFit fit, int stiffenings,
                                                 double worst_elsewhere, const Refit& refit) {
  if (corridor_.is_function()) return fit;
  if (!stray_finder_) stray_finder_.emplace(corridor_);
  for (int round = 0;; ++round) {
    const std::vector<Breach> breaches =
        stray_finder_->find(fit.stretch, std::max(fit.worst, worst_elsewhere));
    fit.strays.clear();
    for (const Breach& breach : breaches) fit.strays.push_back(breach.span);
    if (breaches.empty() || round == stiffenings) return fit;
    descent_.set.stiffen(breaches);
    SquaresFit stiffer = refit(fit, round);
    if (stiffer.broken.size() > fit.broken.size()) return fit;
    fit = std::move(stiffer);
  }
}

SquaresFit SquaresFitter::confine(SquaresFit fit, const Depth& depth, int stiffenings,
                                  double worst_elsewhere) {
  return stiffen_until_confined(std::move(fit), stiffenings, worst_elsewhere,
                                [&](const SquaresFit& last, int round) {
                                  return polish(last.stretch, last.typical_error(),
                                                round < moving_stiffenings ? depth : Depth{});
                                });
}

SquaresFit SquaresFitter::smoothed(Stretch stretch, Stiffness penalty, int stiffenings) {
  smooth(corridor_, penalty, stretch);
  if (corridor_.constraints.any()) smooth(corridor_, penalty, stretch);  // As in `polish`.
  return stiffen_until_confined(
      measure(std::move(stretch)), stiffenings, 0, [&](const SquaresFit& last, int) {
        Stretch guarded = last.stretch;
        descent_.start(guarded);
        descent_.set.choose(guarded, descent_.form(),
                            std::max(last.typical_error(), corridor_.margin));
        smooth(corridor_, penalty, {descent_.set.samples(), descent_.set.weights().data()},
               guarded);
        return measure(std::move(guarded));
      });
}

std::vector<std::size_t> largest(const std::vector<double>& values, std::size_t count) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return values[i]; });
  order.resize(std::min(count, order.size()));
  return order;
}

FitResult result_as_fitted(const Request& request, const Corridor& corridor, SquaresFit fit) {
  if (!fit.broken.empty()) {
    throw GaveUp(
        fmt::format("the search gave up: it did not meet {} with {} control points near row {}",
                    names_of(corridor.constraints), fit.stretch.draft.knots().controls(),
                    corridor.row_number(fit.stretch.site_near(fit.broken.front()))));
  }
  return result_for_rows(request, corridor, assemble(request, corridor, {&fit.stretch, 1}));
}

FitResult squares_result(const Request& request, const Corridor& corridor, SquaresFit fit) {
  std::optional<double> epsilon;
  if (const std::optional<Smoothing>& smoothing = request.options.smoothing) {
    epsilon = smoothing->epsilon
                  ? *smoothing->epsilon
                  : best_smoothing(corridor, fit.stretch, Stiffness{}.order, {}).penalty.epsilon;
    // A given smoothing defines the result, so it gets no guards.
    fit = SquaresFitter(corridor).smoothed(std::move(fit.stretch), {*epsilon},
                                           smoothing->epsilon ? 0 : SquaresFitter::all_stiffenings);
  }
  FitResult result = result_as_fitted(request, corridor, std::move(fit));
  result.report.smoothing = epsilon;
  return result;
}

}  // namespace batten
