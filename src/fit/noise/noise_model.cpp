#include "fit/noise/noise_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fit/noise/dense.hpp"
#include "fit/noise/memory.hpp"
#include "fit/noise/residuals.hpp"
#include "fit/noise/uneven.hpp"
#include "points/correlation.hpp"
#include "points/staircase.hpp"

namespace batten {
namespace {

using Source = NoiseModel::Source;

/// Corners and jitter are judged at this many standard deviations of the noise. Correlated noise
/// wanders rather than jitters, and gets up to this many times as much.
constexpr double noise_widths = 2.5;
constexpr double wander_widths = 2;

/// A tolerance that is chosen for the user is at least so many times the rounding of the data.
constexpr double least_margins = 8;

/// Nobody expects the noise of fewer sites than this to be judged.
constexpr std::size_t fewest_doubtful = 5;

/// Noise above this share of the step of a lattice blurs its stairs away.
constexpr double blurring_noise = 0.5;
/// A sawtooth cancels over each tread, so only this share of a tread's sites are redundant. The
/// treads of a curve are short, and those of its several axes beat against each other.
constexpr double function_tread_share = 0.15;
constexpr double curve_tread_share = 0.35;
/// A corner must stand out from this share of a step, which is more than the RMS of rounding.
constexpr double stair_corner_share = 0.4;
/// Stairs that are finer than this share of the size are within the tolerance for clean data.
constexpr double finest_stairs = 1e-4;

/// A fit is taken to leave at least this share of the noise in its residuals. What it absorbs
/// because the noise is slow is trusted only down to the second share: more noise makes a stiffer
/// fit, whose larger residuals would pass for yet more.
constexpr double least_kept = 0.5;
constexpr double least_kept_if_slow = 0.9;

/// A redundancy up to this loses little of the shape, even if it is mistaken. One above the
/// next loses so much that the residuals must look wholly like noise.
constexpr double harmless_redundancy = 3;
constexpr double drastic_redundancy = 30;
/// Noise that leaves fewer independent values than this cannot be told from the shape. It is taken
/// for shape once its redundancy is this share of that limit, and above the next, and its deviation
/// is this share of the size of the data.
constexpr double least_independent = 12;
constexpr double endless_share = 0.6;
constexpr double endless_redundancy = 20;
constexpr double endless_size = 0.01;

double most_redundancy(std::size_t sites) {
  return std::max(static_cast<double>(sites) / least_independent, 1.0);
}

/// Whether what was taken for noise wanders so far and so slowly that it is rather the shape, as in
/// a random walk or a coast.
bool wanders_without_end(const NoiseModel& model, const Request& request, std::size_t sites) {
  return model.redundancy > std::max(endless_redundancy, endless_share * most_redundancy(sites)) &&
         model.deviation > endless_size * size_of(request);
}

/// Whether correlated residuals are rather the peaks or beats of the shape, which the fit missed.
bool holds_detail(const Columns& residuals, std::size_t dimensions, double redundancy) {
  if (redundancy <= harmless_redundancy) return false;
  const Changes changes = changes_in(residuals, dimensions);
  return changes == Changes::bursts ||
         (changes == Changes::jolts && redundancy > drastic_redundancy);
}

std::optional<NoiseModel> staircase_model(const Request& request, const Corridor& corridor,
                                          const Noise& noise) {
  const std::optional<Staircase> stairs =
      request.options.polyline ? std::nullopt : find_staircase(corridor);
  const double unit = corridor.frame.unit;
  if (!stairs || noise.deviation > blurring_noise * stairs->step ||
      unit * stairs->step < finest_stairs * size_of(request))
    return {};
  const double tread_share = corridor.is_function() ? function_tread_share : curve_tread_share;
  return NoiseModel{Source::staircase,
                    unit * std::max(stairs->step / std::sqrt(12), noise.deviation),
                    std::max(tread_share * stairs->tread, 1.0), unit * stairs->step};
}

/// The residuals of one lap, each times the root of the weight of its site.
Columns scaled_residuals(const Corridor& corridor, const Stretch& stretch) {
  Columns residuals = residuals_of(corridor, stretch);
  for (std::size_t i = 0; i < residuals.rows(); ++i)
    residuals.set_row(i, std::sqrt(corridor.weights[stretch.first_site + i]) * residuals.row(i));
  return residuals;
}

/// `squares` are for each coordinate, with the present factors. Returns the variance at weight 1.
std::optional<double> weigh_sites(const Corridor& corridor, const Stretch& stretch,
                                  std::vector<double> squares, NoiseModel& model) {
  const auto site = [&](std::size_t i) { return (stretch.first_site + i) % corridor.lap; };
  for (std::size_t i = 0; i < squares.size() && !model.factors.empty(); ++i)
    squares[i] /= model.factors[site(i)];
  std::vector<double> levels;
  if (corridor.is_function()) {
    const Columns fitted = fitted_points(stretch);
    for (std::size_t i = 0; i < squares.size(); ++i)
      levels.push_back(corridor.frame.outward(fitted.row(i))[0]);
  }
  const UnevenNoise uneven = find_uneven_noise(squares, levels, model.redundancy);
  if (uneven.variances.empty()) return {};
  double precision = 0;
  for (const double variance : uneven.variances) precision += 1 / variance;
  precision /= static_cast<double>(corridor.lap);
  model.factors.resize(corridor.lap);
  for (std::size_t i = 0; i < corridor.lap; ++i)
    model.factors[site(i)] = 1 / (precision * uneven.variances[i]);
  model.follows_level = uneven.by_level;
  return 1 / precision;
}

}  // namespace

NoiseStudy study_noise(const Request& request) {
  const Corridor corridor = squares_corridor(request);
  const double unit = corridor.frame.unit;
  const Noise noise = estimate_noise(corridor);
  const auto verdict_on = [&](std::optional<double> deviation) {
    return judge_data(request.points, corridor.is_function() ? 1 : 0, size_of(request), deviation);
  };
  if (const std::optional<NoiseModel> model = staircase_model(request, corridor, noise))
    return {{model->deviation}, model};
  if (const std::optional<CommonNoise> shared = find_shared_noise(corridor, noise)) {
    if (const Verdict verdict = verdict_on(unit * shared->deviation); verdict.noise)
      return {verdict, NoiseModel{Source::clusters, *verdict.noise, shared->redundancy}};
  }
  NoiseStudy study{
      verdict_on(noise.is_real ? std::optional(unit * noise.deviation) : std::nullopt)};
  study.doubtful =
      corridor.lap < least_noisy_sites && corridor.lap >= fewest_doubtful && corridor.scatter == 0;
  if (!study.verdict.noise) {
    study.verdict.tolerance =
        std::max(study.verdict.tolerance, least_margins * corridor.margin * unit);
    return study;
  }
  NoiseModel& model = study.model.emplace();
  model.deviation = model.finest_deviation = *study.verdict.noise;
  if (const std::optional<CommonNoise> drift = find_drift(corridor, noise)) {
    model.deviation = std::max(unit * drift->deviation, model.deviation);
    model.redundancy = std::min(drift->redundancy, most_redundancy(corridor.lap));
  }
  return study;
}

Corridor noisy_corridor(const Request& request, const NoiseModel& model) {
  const double wander = std::min(std::sqrt(model.redundancy), wander_widths);
  Corridor corridor = squares_corridor(request, noise_widths * wander * model.deviation);
  for (std::size_t site = 0; site < corridor.size() && !model.factors.empty(); ++site)
    corridor.weights[site] *= model.factors[site % corridor.lap];
  const double corner_noise = model.source == Source::staircase
                                  ? stair_corner_share * model.step
                                  : std::sqrt(model.effective_variance());
  const double in_frame = corner_noise / corridor.frame.unit;
  if (model.source != Source::measurement || !follow_means(request.options, in_frame, corridor))
    corridor.corners = corners_of(corridor, request.options, in_frame);
  return corridor;
}

NoiseModel refined(NoiseModel model, const Request& request, const Corridor& corridor,
                   const Stretch& stretch, double freedom) {
  if (model.source == Source::staircase || model.source == Source::none) return model;
  const Columns residuals = scaled_residuals(corridor, stretch);
  const std::size_t dimensions = noisy_dimensions(corridor);
  std::vector<double> squares(corridor.lap);
  for (std::size_t i = 0; i < squares.size(); ++i)
    squares[i] = dot(residuals.row(i), residuals.row(i));
  double variance = robust_variance(squares, dimensions);
  for (double& value : squares) value /= static_cast<double>(dimensions);

  // The fit has absorbed the slowest part of the noise, which neighbours have wholly in common.
  const auto count = static_cast<double>(corridor.lap * dimensions);
  const double absorbed = freedom * model.redundancy / count;
  const double kept =
      std::max(1 - absorbed, std::clamp(1 - freedom / count, least_kept, least_kept_if_slow));
  // What goes against a constraint on the shape is left in the residuals, and is no noise.
  const bool only_noise = !corridor.constraints.on_shape();
  if (model.source == Source::measurement && only_noise) {
    model.redundancy = std::min(redundancy_in(residuals, count, std::sqrt(variance), kept),
                                most_redundancy(corridor.lap));
    if (holds_detail(residuals, dimensions, model.redundancy))
      return {Source::rough_shape, model.finest_deviation};
  }
  std::optional<double> uneven;
  if (request.options.weights.empty())
    uneven = weigh_sites(corridor, stretch, std::move(squares), model);
  // Rows that share a site have told more about plain noise than the sites can.
  const bool telling = only_noise && (corridor.scatter == 0 || model.redundancy > 1);
  if (uneven || (telling && variance > 0))
    model.deviation = corridor.frame.unit * std::sqrt(uneven.value_or(variance) / kept);
  if (model.source == Source::measurement && wanders_without_end(model, request, corridor.lap))
    return {Source::rough_shape, model.finest_deviation};
  return model;
}

}  // namespace batten
