// The way in: checks the request, leaves rows out, chooses the search that suits the goal, and
// takes its result through the gate.

#include <algorithm>
#include <utility>

#include <batten/fit.hpp>

#include "fit/check_request.hpp"
#include "fit/gate.hpp"
#include "fit/log_request.hpp"
#include "fit/noise/to_noise.hpp"
#include "fit/noise/without_goal.hpp"
#include "fit/row_subset.hpp"
#include "fit/squares/outliers.hpp"
#include "fit/squares/to_rms.hpp"
#include "fit/squares/to_size.hpp"
#include "fit/tolerance/guided.hpp"
#include "fit/tolerance/to_tolerance.hpp"
#include "papers/genetic/curves.hpp"
#include "papers/paper_methods.hpp"
#include "path/fit_path.hpp"
#include "strands/unordered.hpp"
#include "support/stopwatch.hpp"

namespace batten {
namespace {

/// A tolerance below this share of the size, with so many rows to a control point, suggests data
/// that was sampled from a spline.
constexpr double sampled_spline_share = 2e-6;
constexpr std::size_t rows_per_control = 3;

/// Pruning cannot find the knots of data that is a spline to many digits, since each must be right
/// to as many. The bisect method can, so there it gets a try.
FitResult fit_or_recover_knots(const Request& request) {
  const FitOptions& options = request.options;
  FitResult result = fit_to_tolerance(request);
  const bool held = options.kind == Kind::function || !options.parameters.empty();
  const std::size_t controls = result.spline.control_points().size();
  if (!held || options.segments != Segments::spline || options.effort == Effort::fast ||
      result.report.tolerance > sampled_spline_share * size_of(request) ||
      controls * rows_per_control > request.points.size()) {
    return result;
  }
  std::optional<FitResult> rival = recover_knots(request, controls);
  if (!rival || rival->spline.control_points().size() >= controls) return result;
  const bool as_smooth = rival->spline.corners().size() <= result.spline.corners().size() ||
                         (options.kind == Kind::function && options.corners);
  return as_smooth ? std::move(*rival) : result;
}

FitResult fit_all_rows(const Request& request) {
  const FitOptions& options = request.options;
  if (makes_path(options.segments)) return fit_path(request);
  if (options.method == Method::genetic) return fit_genetically(request);
  if (options.method != Method::automatic) return fit_by_paper(request);
  if (request.has_tolerance()) return fit_or_recover_knots(request);
  if (options.controls) return fit_to_size(request, *options.controls);
  if (options.rms) return fit_to_rms(request, *options.rms);
  return fit_without_goal(request);
}

FitResult fit_robustly(const Request& request) {
  const std::vector<std::size_t> outliers =
      find_outliers(request, [&](std::span<const std::size_t> left_out, double noise) {
        RowSubset trial(request, left_out);
        // The outliers may be just what conflicts with the constraints, so the trial has none.
        const FitOptions own = trial.options;
        trial.options = {.kind = own.kind,
                         .degree = own.degree,
                         .closed = own.closed,
                         .period = own.period,
                         .corner_rows = own.corner_rows,
                         .parameters = own.parameters,
                         .weights = own.weights,
                         .effort = Effort::fast};
        // The trial can be stopped, but is not part of the progress that is shown.
        if (const Progress& progress = request.options.progress)
          trial.options.progress = [&progress](double) { return progress(0); };
        return trial.widen(fit_to_noise(trial.request(), noise));
      });
  const RowSubset subset(request, outliers);
  FitResult result = subset.widen(fit_all_rows(subset.request()));
  for (const std::size_t row : outliers)
    result.report.outliers.push_back(request.rows.empty() ? row : request.rows[row]);
  return result;
}

}  // namespace

FitResult fit(const Points& points, const FitOptions& options) {
  if (options.log != LogAxes::none) return fit_on_log_axes(points, options);
  const Stopwatch stopwatch;
  check_request(points, options);
  const auto fit_rows = options.robust ? fit_robustly : fit_all_rows;
  const Request whole{points, options};
  const auto fit_weighted_rows = [&] {
    const std::vector<std::size_t> weightless = weightless_rows(options.weights);
    if (weightless.empty()) return fit_rows(whole);
    const RowSubset subset(whole, weightless);
    return subset.widen(fit_rows(subset.request()));
  };
  FitResult result = pass_gate(points, options, fit_weighted_rows());
  if (options.kind == Kind::curve && !options.polyline && options.parameters.empty()) {
    if (const std::optional<std::string> note = note_on_order(points))
      result.report.notes.push_back(*note);
  }
  result.report.seconds = stopwatch.seconds();
  return result;
}

}  // namespace batten
