#include "papers/genetic/surfaces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include <batten/error.hpp>

#include "papers/genetic/choosing.hpp"
#include "surface/knot_lines.hpp"
#include "surface/squares.hpp"
#include "surface/thin_plate.hpp"

namespace batten {
namespace {

/// With no goal, the search goes up to this many knots in each direction.
constexpr std::size_t default_lines = 16;
/// It also leaves at least this many lines of points to a knot.
constexpr double lines_per_knot = 3;
/// With a goal, it goes up to this multiple of the spans that a plain search needs.
constexpr double headroom = 1.5;
/// Knots between two lines of the data can buy a little error with a wild swing. A net whose
/// heights range over more than this many units of the field is rejected.
constexpr double wildest_swing = 20;

using Counts = std::array<std::size_t, 2>;

Net net_of(const Field& field, std::size_t degree, Genome genome) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    std::vector<double>& knots = genome[axis];
    for (double& knot : knots) knot = std::lerp(field.low[axis], field.high[axis], knot);
    knots.erase(std::ranges::unique(knots).begin(), knots.end());
    std::erase_if(knots,
                  [&](double knot) { return knot <= field.low[axis] || knot >= field.high[axis]; });
  }
  return Net::flat(field, degree, genome);
}

std::vector<Individual> evolve_nets(const SurfaceRequest& request, const Field& field, Counts least,
                                    Counts most) {
  assert(least[0] <= most[0] && least[1] <= most[1]);
  const auto evaluate = [&](const Genome& genome) {
    const SquaresNet fit = least_squares(field, net_of(field, request.degree(), genome));
    const auto [low, high] = std::ranges::minmax(fit.net.heights);
    if (!(high - low < wildest_swing) || std::isinf(fit.total))
      return Objectives{fit.net.heights.size(), HUGE_VAL, HUGE_VAL};
    double worst = 0;
    for (std::size_t i = 0; i < field.size(); ++i)
      worst = std::max(worst, fit.squares[i] / field.weight(i));
    return Objectives{fit.net.heights.size(), field.unit * std::sqrt(worst),
                      field.unit * std::sqrt(fit.total / static_cast<double>(field.size()))};
  };
  const SurfaceOptions& options = request.options;
  return evolve({least, most, evaluate}, options.genetic, options.threads, options.progress);
}

/// The knots that a plain search needs for the goal. The genetic one need look no further.
Counts enough_lines(const SurfaceRequest& request, const Field& field, Meter& meter) {
  const SurfaceOptions& options = request.options;
  const std::size_t degree = request.degree();
  if (options.controls)
    return {(*options.controls)[0] - degree - 1, (*options.controls)[1] - degree - 1};
  if (!options.rms && !request.has_tolerance()) {
    const std::size_t knots =
        std::min(default_lines, static_cast<std::size_t>(std::sqrt(field.size()) / lines_per_knot));
    return {knots, knots};
  }
  const Net net =
      options.rms
          ? net_within_error(field, degree,
                             square(*options.rms / field.unit) * static_cast<double>(field.size()),
                             meter)
                .net
          : insert_lines(request.promised_field(options.tolerance), Net::flat(field, degree),
                         meter);
  const auto knots = [&](std::size_t axis) {
    return static_cast<std::size_t>(headroom * static_cast<double>(net.knots(axis).spans()));
  };
  return {knots(0), knots(1)};
}

}  // namespace

SurfaceResult fit_genetically(const SurfaceRequest& request) {
  const SurfaceOptions& options = request.options;
  const Field field = request.squares_field();
  // A search that was stopped still owes its best so far.
  const Progress silent;
  Meter meter(silent, 1);
  const Counts most = enough_lines(request, field, meter);
  const std::vector<Individual> members =
      evolve_nets(request, field, options.controls ? most : Counts{}, most);
  const std::optional<double> tolerance =
      options.tolerances.empty() ? options.tolerance : std::ranges::min(options.tolerances);
  Net net = net_of(field, request.degree(),
                   choose_member(members, tolerance, options.rms, field.size()).genome);

  if (tolerance && options.repair) {
    const Field promised = request.promised_field(options.tolerance);
    const Net repaired = insert_lines(promised, net, meter);
    SurfaceResult result = request.result(promised, repaired);
    result.report.repair_knots =
        repaired.controls(0) + repaired.controls(1) - net.controls(0) - net.controls(1);
    return result;
  }
  net = least_squares(field, std::move(net)).net;
  const std::optional<double> epsilon = tolerance || options.rms
                                            ? std::nullopt
                                            : std::optional(smooth(field, options.smoothing, net));
  SurfaceResult result = request.result(field, net);
  result.report.smoothing = epsilon;
  if (options.rms && result.report.rms_error > *options.rms) {
    throw GaveUp(
        fmt::format("the genetic method reached an RMS error of {:.4g}; give it more generations",
                    result.report.rms_error));
  }
  return result;
}

std::vector<SurfaceResult> genetic_fits(const SurfaceRequest& request, std::size_t max_controls) {
  const Field field = request.squares_field();
  const std::size_t order = request.degree() + 1;
  const std::size_t knots =
      std::max(static_cast<std::size_t>(std::sqrt(max_controls)), order) - order;
  std::vector<SurfaceResult> fits;
  for (const Individual& member : evolve_nets(request, field, {}, {knots, knots})) {
    if (std::isinf(member.objectives.rms_error)) continue;
    Net net = least_squares(field, net_of(field, request.degree(), member.genome)).net;
    const std::optional<double> epsilon = request.options.smoothing.epsilon;
    if (epsilon) smooth(field, {epsilon}, net);
    fits.push_back(request.result(field, net));
    fits.back().report.method = "genetic";
    fits.back().report.smoothing = epsilon;
  }
  return fits;
}

}  // namespace batten
