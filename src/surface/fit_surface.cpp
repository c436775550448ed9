// The way in for surfaces: leaves rows out, and chooses the search that suits the goal.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <batten/surface.hpp>

#include "papers/genetic/surfaces.hpp"
#include "points/noise.hpp"
#include "support/stopwatch.hpp"
#include "surface/knot_lines.hpp"
#include "surface/pruning.hpp"
#include "surface/request.hpp"
#include "surface/squares.hpp"
#include "surface/thin_plate.hpp"

namespace batten {
namespace {

/// The information criterion looks no further than this.
constexpr std::size_t most_chosen_controls = 12'000;
/// The fits that look for outliers start stiff, since a supple one would follow a whole bad track.
constexpr std::array<std::size_t, 5> trial_controls{64, 250, 1000, 3000, 3000};
/// An RMS error below this share of the range of the heights shows that there is no noise.
constexpr double clean_share = 3e-5;
/// No error below this share of that range makes an outlier.
constexpr double least_outlier = 2e-3;

SquaresNet chosen_net(const SurfaceRequest& request, const Field& field, std::size_t most_controls,
                      Meter& meter) {
  return net_by_criterion(field, request.degree(),
                          square(clean_share) * static_cast<double>(field.size()), most_controls,
                          meter, request.options.threads);
}

/// In the units of the field.
double noise_of(const SquaresNet& fit) {
  const auto count = static_cast<double>(fit.squares.size());
  return std::sqrt(robust_variance(fit.squares, 1) * count /
                   std::max(count - static_cast<double>(fit.net.heights.size()), count / 2));
}

/// Leaves out the rows that are far from a fit of the others, until those stay the same.
std::vector<std::size_t> leave_out_outliers(SurfaceRequest& request, Meter& meter) {
  const std::vector<std::size_t> all = request.rows;
  const Points& points = request.points;
  const std::vector<double>& weights = request.options.weights;
  const double level = std::sqrt(2 * std::log(all.size()) + 5.5);
  std::vector<std::size_t> outliers;
  for (const std::size_t most_controls : trial_controls) {
    const Field field = request.squares_field();
    const SquaresNet fit = chosen_net(request, field, most_controls, meter);
    const Surface surface = fit.net.surface(field);
    const double limit = field.unit * std::max(level * noise_of(fit), least_outlier);
    const double scale = weights.empty() ? 1 : field.weights[0] / weights[field.rows[0]];
    const std::vector<std::size_t> before = std::exchange(outliers, {});
    request.rows.clear();
    for (const std::size_t row : all) {
      const double error = std::abs(surface(points[row][0], points[row][1]) - points[row][2]);
      const bool far = error * std::sqrt(weights.empty() ? 1 : scale * weights[row]) > limit &&
                       error > request.options.tolerance.value_or(0);
      (far ? outliers : request.rows).push_back(row);
    }
    if (outliers == before && 2 * fit.net.heights.size() < most_controls) break;
  }
  return outliers;
}

SurfaceResult fit_to_tolerance(const SurfaceRequest& request, std::optional<double> tolerance,
                               Meter& meter) {
  const Field field = request.promised_field(tolerance);
  Net net = insert_lines(field, Net::flat(field, request.degree()), meter, request.options.threads);
  prune_lines(field, request.options.effort, request.options.threads, net, meter);
  return request.result(field, net, request.has_tolerance() ? std::nullopt : tolerance);
}

SurfaceResult smoothed(const SurfaceRequest& request, const Field& field, Net net) {
  const double epsilon = smooth(field, request.options.smoothing, net);
  SurfaceResult result = request.result(field, net);
  result.report.smoothing = epsilon;
  return result;
}

SurfaceResult fit_without_goal(const SurfaceRequest& request, const Field& field, Meter& meter) {
  SquaresNet fit = chosen_net(request, field, most_chosen_controls, meter);
  const double noise = noise_of(fit);
  const Verdict verdict =
      judge_data(request.points, 2, field.unit,
                 noise > clean_share ? std::optional(field.unit * noise) : std::nullopt);
  if (!verdict.noise && !request.options.smoothing.epsilon) {
    SurfaceResult result = fit_to_tolerance(request, verdict.tolerance, meter);
    result.report.choice = verdict.reason;
    return result;
  }
  SurfaceResult result = smoothed(request, field, std::move(fit.net));
  result.report.noise = field.unit * noise;
  result.report.choice = fmt::format("the information criterion chose {} x {} control points",
                                     result.surface.controls()[0], result.surface.controls()[1]);
  return result;
}

SurfaceResult fit_rows(const SurfaceRequest& request, Meter& meter) {
  const SurfaceOptions& options = request.options;
  if (options.method == Method::genetic) {
    SurfaceResult result = fit_genetically(request);
    result.report.method = "genetic";
    return result;
  }
  if (request.has_tolerance()) return fit_to_tolerance(request, options.tolerance, meter);
  const Field field = request.squares_field();
  if (options.controls)
    return smoothed(
        request, field,
        net_of_size(field, request.degree(), *options.controls, options.effort, meter).net);
  if (!options.rms) return fit_without_goal(request, field, meter);
  const double limit =
      square(*options.rms / field.unit) * static_cast<double>(field.size()) * (1 - 1e-6);
  return request.result(
      field, net_within_error(field, request.degree(), limit, meter, options.threads).net);
}

}  // namespace

SurfaceResult fit_surface(const Points& points, const SurfaceOptions& options) {
  const Stopwatch stopwatch;
  SurfaceRequest request(points, options);
  Meter meter(options.progress, 1);
  if (options.robust) request.outliers = leave_out_outliers(request, meter);
  SurfaceResult result = fit_rows(request, meter);
  result.report.seconds = stopwatch.seconds();
  return result;
}

}  // namespace batten
