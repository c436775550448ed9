#include "fit/noise/without_goal.hpp"

#include <optional>
#include <utility>

#include "fit/noise/to_noise.hpp"
#include "fit/squares/by_smoothing.hpp"
#include "fit/tolerance/guided.hpp"
#include "fit/tolerance/to_tolerance.hpp"

namespace batten {
namespace {

/// Clean data is smoothed as if its noise were this share of its tolerance.
constexpr double noise_per_tolerance = 0.1;

FitResult fit_clean(const Request& request, Verdict verdict) {
  if (const double finest = finest_tolerance(request); verdict.tolerance < finest) {
    verdict.tolerance = finest;
    verdict.reason = "no noise was seen; the tolerance is the least that data so far from 0 allows";
  }
  FitOptions options = request.options;
  options.tolerance = verdict.tolerance;
  const Request clean{request.points, options, request.rows};
  // What contradicts the user's constraints, or another row at the same x, is noise after all.
  if (const std::optional<double> needed = needed_tolerance(clean))
    return fit_to_noise(request, *needed / 2);
  std::optional<FitResult> guided = fit_along_guide(clean);
  FitResult result = guided ? std::move(*guided) : fit_to_tolerance(clean);
  result.report.choice = verdict.reason;
  return result;
}

FitResult smooth_as_needed(const Request& request, const NoiseStudy& study) {
  FitOptions options = request.options;
  options.corners = false;  // A smoothing spline has only those that are named.
  const NoiseModel none{NoiseModel::Source::none, noise_per_tolerance * study.verdict.tolerance};
  return fit_to_noise({request.points, options, request.rows}, study.model.value_or(none));
}

FitResult fit_as_judged(const Request& request, const NoiseStudy& study) {
  if (request.options.smoothing) return smooth_as_needed(request, study);
  return study.model ? fit_to_noise(request, *study.model) : fit_clean(request, study.verdict);
}

}  // namespace

FitResult fit_without_goal(const Request& request) {
  const std::optional<Smoothing>& smoothing = request.options.smoothing;
  if (smoothing && smoothing->epsilon) return fit_by_smoothing(request);
  const NoiseStudy study = study_noise(request);
  FitResult result = fit_as_judged(request, study);
  if (study.doubtful && !request.options.polyline) {
    result.report.notes.emplace_back(
        "the rows are too few to judge their noise surely; if you know it, give a tolerance");
  }
  return result;
}

}  // namespace batten
