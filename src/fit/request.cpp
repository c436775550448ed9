#include "fit/request.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <batten/error.hpp>

#include "fit/shape_envelope.hpp"
#include "papers/parameterizations/spacing.hpp"
#include "points/bounds.hpp"
#include "points/corners.hpp"
#include "points/noise.hpp"
#include "points/noisy_corners.hpp"
#include "points/rounding.hpp"
#include "points/weights.hpp"

namespace batten {
namespace {

constexpr double nominal_scale = 1e-3;
/// Noise above this share of the scale would make false corners.
constexpr double telling_noise = 0.25;
/// A tolerance of so many times the rounding loses little to it.
constexpr double clear_roundings = 20;

Bounds fitted_bounds(const Request& request) {
  Bounds bounds = bounds_of(request.points);
  if (request.options.kind == Kind::function) bounds.low[0] = bounds.high[0] = 0;
  return bounds;
}

std::vector<Pin> pins_of(const Request& request, const Corridor& corridor) {
  std::vector<Pin> pins;
  for (const std::size_t row : request.options.pins) {
    pins.push_back({corridor.site_of_row[row] % corridor.lap,
                    corridor.frame.inward(request.points[row].last(corridor.dimension()))});
  }
  std::ranges::stable_sort(pins, {}, &Pin::site);
  for (std::size_t k = 0; k < pins.size(); ++k) {
    const Pin& pin = pins[k];
    const bool torn =
        k > 0 && pins[k - 1].site == pin.site && distance(pins[k - 1].point, pin.point) > 0;
    if (torn || (corridor.promised &&
                 distance(pin.point, corridor.site(pin.site)) > corridor.radius(pin.site))) {
      throw Infeasible(fmt::format("a pin conflicts with {} at the parameter of row {}",
                                   torn ? "another pin" : "the tolerance of the other rows",
                                   corridor.row_number(pin.site)));
    }
  }
  return pins;
}

Constraints constraints_of(const Request& request, const Corridor& corridor) {
  const FitOptions& options = request.options;
  const auto tangent = [&](const std::vector<double>& given) -> std::optional<Vec> {
    if (given.empty()) return {};
    if (!corridor.is_function()) return unit(Vec(given));
    return Vec(std::array{given[1] / given[0] / corridor.frame.unit});
  };
  const auto height = [&](const std::optional<double>& y) -> std::optional<double> {
    return y ? std::optional(corridor.frame.inward({&*y, 1})[0]) : std::nullopt;
  };
  const int rise = options.monotone == Monotone::up ? 1 : -1;
  return {pins_of(request, corridor),
          tangent(options.start_tangent),
          tangent(options.end_tangent),
          options.monotone == Monotone::none ? 0 : rise,
          (options.convex ? 1 : 0) - (options.concave ? 1 : 0),
          height(options.lower_bound),
          height(options.upper_bound)};
}

/// The user's choice of first parameters, over the same range as the stations.
std::vector<double> starting_parameters(const Corridor& corridor, const FitOptions& options) {
  Points sites(corridor.dimension());
  for (std::size_t i = 0; i < corridor.lap; ++i)
    sites.push_back(corridor.frame.outward(corridor.site(i)).span());
  std::vector<double> parameters = spaced_parameters(
      sites, corridor.closed, static_cast<std::size_t>(options.degree), options.start);
  for (std::size_t i = 1; corridor.closed && i <= corridor.lap; ++i)
    parameters.push_back(parameters[i] + 1);
  for (double& t : parameters) t *= corridor.stations.back() / parameters.back();
  return parameters;
}

Corridor corridor_for(const Request& request, CorridorPlan plan) {
  const auto& [points, options, rows] = request;
  const bool function = options.kind == Kind::function;
  plan.closed = is_closed(request);
  plan.polyline = options.polyline;
  plan.parameters = options.parameters;
  plan.round_ends = !options.polyline && !options.corner_angle && options.parameters.empty();
  plan.corner_rows = options.corner_rows;
  plan.period = options.period;
  plan.rows = rows;
  plan.threads = options.threads;
  Corridor corridor = function ? function_corridor(points, plan) : curve_corridor(points, plan);
  if (corridor.conflict) return corridor;
  corridor.constraints = constraints_of(request, corridor);
  if (corridor.constraints.on_shape()) corridor.conflict = shape_conflict(corridor);
  if (corridor.sliding() && options.start.spacing != Spacing::automatic) {
    corridor.chosen_parameters = starting_parameters(corridor, options);
  }
  return corridor;
}

Corridor unless_in_conflict(Corridor corridor) {
  if (corridor.conflict) throw Infeasible(*corridor.conflict);
  return corridor;
}

Corridor tolerance_corridor(const Request& request) {
  const FitOptions& options = request.options;
  std::vector<double> own = row_tolerances(options.tolerance, options.tolerances, options.weights);
  const double share = 1 - options.reserve;
  for (double& tolerance : own) tolerance *= share;
  return corridor_for(
      request, {.unit = own.empty() ? share * options.tolerance.value_or(0) : std::ranges::min(own),
                .tolerances = own});
}

std::vector<std::size_t> with_named(const Corridor& corridor, const FitOptions& options,
                                    std::vector<std::size_t> corners) {
  for (const std::size_t row : options.corner_rows)
    corners.push_back(corridor.site_of_row[row] % corridor.lap);
  const Constraints& given = corridor.constraints;
  if (corridor.closed && given.start_tangent && given.end_tangent &&
      distance(*given.start_tangent, *given.end_tangent) > 1e-12) {
    corners.push_back(0);
  }
  std::ranges::sort(corners);
  corners.erase(std::ranges::unique(corners).begin(), corners.end());
  if (!corridor.closed)
    std::erase_if(corners, [&](std::size_t site) { return site == 0 || site + 1 == corridor.lap; });
  return corners;
}

}  // namespace

bool is_closed(const Request& request) {
  const auto& [points, options, rows] = request;
  return options.closed.value_or(options.kind == Kind::function ? options.period.has_value()
                                                                : returns_to_start(points));
}

Corridor promised_corridor(const Request& request) {
  return unless_in_conflict(tolerance_corridor(request));
}

std::optional<double> needed_tolerance(const Request& request) {
  if (request.options.kind == Kind::curve && request.options.parameters.empty()) return {};
  const std::optional<Infeasible> conflict = tolerance_corridor(request).conflict;
  return conflict ? conflict->least_tolerance() : std::nullopt;
}

double finest_tolerance(const Request& request) {
  const std::vector<double> shares = row_tolerances(1, {}, request.options.weights);
  const double tightest = shares.empty() ? 1 : std::ranges::min(shares);
  return clear_roundings * engine_rounding * fitted_bounds(request).magnitude() / tightest;
}

Corridor squares_corridor(const Request& request, std::optional<double> scale) {
  const Bounds bounds = fitted_bounds(request);
  const double finest = std::max({1e-7 * bounds.diagonal(), 1e-12 * bounds.magnitude(), 1e-100});
  const std::vector<double> weights = relative_weights(request.options.weights);
  return unless_in_conflict(corridor_for(
      request, {.unit = std::max(scale.value_or(nominal_scale * bounds.diagonal()), finest),
                .promised = false,
                .weights = weights}));
}

std::vector<std::size_t> corners_of(const Corridor& corridor, const FitOptions& options,
                                    std::optional<double> noise) {
  if (!options.corners || corridor.is_function()) return named_corners(corridor, options);
  if (!noise && !corridor.promised) {
    // The scale of a least-squares fit may be no more than that of its noise.
    if (const Noise found = estimate_noise(corridor);
        found.is_real && found.deviation > telling_noise)
      noise = found.deviation;
  }
  CornerRule rule{.polyline = options.polyline};
  if (options.corner_angle) rule.least_turn = *options.corner_angle * std::numbers::pi / 180;
  return with_named(corridor, options,
                    noise ? find_noisy_corners(corridor, *noise, rule.least_turn)
                          : find_corners(corridor, rule, options.threads));
}

std::vector<std::size_t> named_corners(const Corridor& corridor, const FitOptions& options) {
  return with_named(corridor, options, {});
}

double size_of(const Request& request) { return fitted_bounds(request).diagonal(); }

std::string names_of(const Constraints& constraints) {
  std::vector<std::string_view> names;
  if (constraints.rise != 0)
    names.emplace_back(constraints.rise > 0 ? "monotone up" : "monotone down");
  if (constraints.bend != 0) names.emplace_back(constraints.bend > 0 ? "convex" : "concave");
  if (constraints.lowest) names.emplace_back("the lower bound");
  if (constraints.highest) names.emplace_back("the upper bound");
  if (!constraints.pins.empty()) names.emplace_back("the pins");
  if (constraints.start_tangent) names.emplace_back("the start tangent");
  if (constraints.end_tangent) names.emplace_back("the end tangent");
  return fmt::format("{}", fmt::join(names, " and "));
}

}  // namespace batten
