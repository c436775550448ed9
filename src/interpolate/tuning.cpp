#include "interpolate/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "interpolate/fairness.hpp"
#include "papers/parameterizations/spacing.hpp"
#include "solve/draft.hpp"

namespace batten {
namespace {

constexpr std::size_t samples_per_piece = 10;
/// A tenth less deviation is worth about this many tenths more variation in the curvature.
constexpr double deviation_worth = 2.2;
/// Variation below this, in radians for each piece, is not worth reducing. It keeps a circle round.
constexpr double calm_variation = 0.02;
/// Deviation beyond that of the best published spacing costs this many times more.
constexpr double overshoot_penalty = 20;

/// Up to this many points are tuned together. More are tuned in windows, of which only the steps
/// clear of the margins move, and only the worst are visited.
constexpr std::size_t whole_points = 32;
constexpr std::size_t window_steps = 10;
constexpr std::size_t window_margin = 5;
constexpr std::size_t most_windows = 200;

/// Steps are multiplied and divided by each of these factors in turn.
constexpr std::array factors{1.6, 1.25, 1.1, 1.04};
constexpr int sweeps_per_factor = 4;

struct Quality {
  /// The largest distance from each piece to its chord.
  std::vector<double> deviations;
  /// The changes of the curvature, added up and times the mean chord.
  double variation = HUGE_VAL;

  [[nodiscard]] double largest() const { return std::ranges::max(deviations); }

  /// Lower is better. Both terms are logarithms, so units cancel.
  [[nodiscard]] double cost(double limit) const {
    const double top = largest();
    if (!std::isfinite(top + variation)) return HUGE_VAL;
    if (top == 0) return -HUGE_VAL;
    double sum = 0;
    for (const double deviation : deviations) sum += square(square(deviation / top));
    return deviation_worth * (std::log(top) + std::log(sum) / 4) +
           std::log(variation + calm_variation * static_cast<double>(deviations.size())) +
           overshoot_penalty * std::max(top / limit - 1, 0.0);
  }
};

/// Of the `pieces` of the spline through `points` whose parameters go up in `steps`.
Quality quality_of(const Points& points, const std::vector<double>& steps, const Collocation& how,
                   Range pieces) {
  const std::vector<double> t = parameters_from_steps(steps);
  const std::optional<Spline> curve = collocate(points, t, how);
  if (!curve) return {{HUGE_VAL}};
  Quality quality{{}, 0};
  double length = 0;
  std::vector<double> places;
  std::optional<Vec> before;
  constexpr std::size_t batch = 4096;
  for (std::size_t first = pieces.first; first < pieces.last; first += batch) {
    const std::size_t last = std::min(first + batch, pieces.last);
    places.clear();
    for (std::size_t k = first * samples_per_piece; k < last * samples_per_piece; ++k) {
      places.push_back(
          std::lerp(t[k / samples_per_piece], t[k / samples_per_piece + 1],
                    (static_cast<double>(k % samples_per_piece) + 0.5) / samples_per_piece));
    }
    const std::array values{curve->evaluate(places), curve->evaluate(places, 1),
                            curve->evaluate(places, 2)};
    for (std::size_t piece = first, k = 0; piece < last; ++piece) {
      const Segment chord{Vec(points[piece]), Vec(points[(piece + 1) % points.size()])};
      length += distance(chord.from, chord.to);
      double& deviation = quality.deviations.emplace_back(1e-9 * distance(chord.from, chord.to));
      for (const std::size_t end = k + samples_per_piece; k < end; ++k) {
        deviation = std::max(deviation, chord.distance_to(Vec(values[0][k])));
        const Vec velocity(values[1][k]);
        const Vec bend = curvature_vector(velocity, Vec(values[2][k]));
        // Outside the plane the side of the bend turns with the curve, so only its size is
        // compared.
        const Vec now(std::array{bend.size() == 2 ? cross(unit(velocity), bend) : norm(bend)});
        quality.variation += before ? distance(*before, now) : 0;
        before = now;
        // A cusp can lie between the samples, but not its reversal.
        if (k > 0 && dot(velocity, Vec(values[1][k - 1])) < 0)
          quality.variation += 100 / distance(chord.from, chord.to);
      }
    }
  }
  quality.variation *= length / static_cast<double>(pieces.size());
  return quality;
}

/// Coordinate descent on the steps in `free`, judged on `pieces`.
void adjust(const Points& points, const Collocation& how, Range free, Range pieces, double limit,
            std::vector<double>& steps) {
  double cost = quality_of(points, steps, how, pieces).cost(limit);
  for (const double factor : factors) {
    for (int sweep = 0; sweep < sweeps_per_factor; ++sweep) {
      const double before = cost;
      for (std::size_t i = free.first; i < free.last; ++i) {
        for (const double step = steps[i]; const double change : {factor, 1 / factor}) {
          steps[i] = step * change;
          // A gain within rounding must not break a symmetry.
          if (const double trial = quality_of(points, steps, how, pieces).cost(limit);
              trial < cost - 1e-4) {
            cost = trial;
            break;
          }
          steps[i] = step;
        }
      }
      if (cost == before) break;
    }
  }
}

/// Adjusts the steps from `first` on, on an open spline through the points around them.
void adjust_window(const Points& points, const Collocation& how, std::size_t first, double limit,
                   std::vector<double>& steps) {
  const std::size_t count = steps.size();
  const std::size_t lead = how.closed ? window_margin : std::min(first, window_margin);
  const std::size_t length =
      std::min(lead + window_steps + window_margin, how.closed ? count : count - first + lead);
  const auto index = [&](std::size_t k) { return first + k - lead + (how.closed ? count : 0); };
  Points local;
  std::vector<double> own;
  for (std::size_t k = 0; k <= length; ++k) local.push_back(points[index(k) % points.size()]);
  for (std::size_t k = 0; k < length; ++k) own.push_back(steps[index(k) % count]);
  const bool at_start = !how.closed && index(0) == 0;
  const bool at_end = !how.closed && index(length) == count;
  const Collocation open{how.degree, false, how.layout, at_start ? how.start_tangent : std::nullopt,
                         at_end ? how.end_tangent : std::nullopt};
  constexpr std::size_t unsure = 3;  // So many pieces feel an end that is not real.
  adjust(local, open, {lead, std::min(lead + window_steps, length)},
         {at_start ? 0 : unsure, length - (at_end ? 0 : unsure)}, limit, own);
  for (std::size_t k = 0; k < length; ++k) steps[index(k) % count] = own[k];
}

void adjust_all(const Points& points, const Collocation& how, const Quality& start, double limit,
                std::vector<double>& steps) {
  const Range all{0, steps.size()};
  if (points.size() <= whole_points) return adjust(points, how, all, all, limit, steps);
  std::vector<std::pair<double, std::size_t>> windows;
  for (std::size_t first = 0; first < steps.size(); first += window_steps) {
    windows.emplace_back(
        -std::ranges::max(std::span(start.deviations)
                              .subspan(first, std::min(window_steps, steps.size() - first))),
        first);
  }
  std::ranges::sort(windows);
  windows.resize(std::min(windows.size(), most_windows));
  for (const auto& window : windows) adjust_window(points, how, window.second, limit, steps);
}

struct Candidate {
  std::vector<double> steps;
  Layout layout;
  const char* origin;
  Quality quality{};
};

std::vector<Candidate> published_candidates(const Points& points, const Collocation& how) {
  std::vector<Candidate> candidates;
  for (const auto& [spacing, name] : {std::pair{Spacing::centripetal, "centripetal"},
                                      {Spacing::chord, "chord"},
                                      {Spacing::uniform, "uniform"},
                                      {Spacing::foley, "foley"},
                                      {Spacing::dynamic_unit_free, "dynamic-unit-free"},
                                      {Spacing::universal, "universal"}}) {
    std::vector<double> steps = spaced_parameters(points, how.closed, how.degree, {spacing});
    std::adjacent_difference(steps.begin(), steps.end(), steps.begin());
    steps.erase(steps.begin());
    Quality quality = quality_of(points, steps, how, {0, steps.size()});
    candidates.push_back({std::move(steps), how.layout, name, std::move(quality)});
  }
  return candidates;
}

Tuned tune_from_first_point(const Points& points, Collocation how) {
  const std::vector<Candidate> published = published_candidates(points, how);
  const double limit = std::ranges::min(published, {}, [](const Candidate& c) {
                         return c.quality.largest();
                       }).quality.largest();
  const auto cost = [&](const Candidate& candidate) {
    return std::round(1e6 * candidate.quality.cost(limit));
  };
  std::vector<Candidate> finalists{std::ranges::min(published, {}, cost)};
  if (how.degree == 1 || std::isinf(limit))
    return {parameters_from_steps(published[0].steps), how.layout, published[0].origin};

  std::vector<Candidate> starts{finalists[0]};
  if (points.size() <= whole_points && starts[0].origin != published[0].origin)
    starts.push_back(published[0]);
  // Ever more virtual knots tend to the natural cubic spline, so that stands for them.
  for (std::size_t k = 0, count = starts.size();
       k < count && how.degree == 3 && !how.closed && points.size() <= whole_points; ++k) {
    starts.push_back({starts[k].steps, Layout::natural, starts[k].origin});
  }
  for (Candidate& candidate : starts) {
    how.layout = candidate.layout;
    adjust_all(points, how, candidate.quality, limit, candidate.steps);
    candidate.quality = quality_of(points, candidate.steps, how, {0, candidate.steps.size()});
    finalists.push_back(std::move(candidate));
  }
  std::vector<std::pair<std::size_t, double>> ranks;
  for (const Candidate& candidate : finalists) {
    how.layout = candidate.layout;
    const std::vector<double> t = parameters_from_steps(candidate.steps);
    const std::optional<Spline> curve =
        points.size() <= whole_points ? collocate(points, t, how) : std::nullopt;
    ranks.emplace_back(curve ? fairness_of(*curve, points, t).loops : 0, cost(candidate));
  }
  const Candidate& best =
      finalists[static_cast<std::size_t>(std::ranges::min_element(ranks) - ranks.begin())];
  return {parameters_from_steps(best.steps), best.layout, best.origin};
}

}  // namespace

Tuned tune_parameters(const Points& points, Collocation how) {
  if (!how.closed) return tune_from_first_point(points, std::move(how));
  // The search has an order, so a loop is always entered at its least point.
  const std::size_t count = points.size();
  std::size_t least = 0;
  for (std::size_t i = 1; i < count; ++i) {
    if (std::ranges::lexicographical_compare(points[i], points[least])) least = i;
  }
  Points turned;
  for (std::size_t i = 0; i < count; ++i) turned.push_back(points[(least + i) % count]);
  Tuned tuned = tune_from_first_point(turned, std::move(how));
  std::vector<double> steps(count);
  for (std::size_t i = 0; i < count; ++i)
    steps[(least + i) % count] = tuned.parameters[i + 1] - tuned.parameters[i];
  tuned.parameters = parameters_from_steps(std::move(steps));
  return tuned;
}

}  // namespace batten
