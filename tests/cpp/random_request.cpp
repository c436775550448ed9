#include "tests/cpp/random_request.hpp"

#include <algorithm>
#include <numeric>

namespace batten::testing {
namespace {

/// The share of fits that get 800 to 6,000 rows, whatever their options. Each takes as long as
/// a hundred of the others.
constexpr double long_share = 0.002;

int any_degree(Draw& draw, int least) {
  const auto choices = static_cast<std::size_t>(max_degree + 1 - least);
  const int degree = draw.dice.chance(0.5) ? 3 : least + static_cast<int>(draw.dice.below(choices));
  draw.with(1, fmt::format("degree {}", degree));
  return degree;
}

Kind draw_points(Draw& draw, double least, double most) {
  Dice& dice = draw.dice;
  const auto count = static_cast<std::size_t>(dice.spread(least, most));
  const bool function = draw.with(0.35, "function");
  std::size_t dimension = 2;
  if (!dice.chance(0.7)) {
    const std::size_t higher = dice.below(2);
    dimension = 3 + higher * dice.below(4);
  }
  draw.points =
      transformed(function ? random_signal(dice, count) : random_path(dice, count, dimension),
                  draw.scale, draw.offset);
  return function ? Kind::function : Kind::curve;
}

void add_constraints(Draw& draw, FitOptions& options) {
  Dice& dice = draw.dice;
  const Points& points = draw.points;
  if (draw.with(0.4, "pins")) options.pins = {dice.below(points.size()), dice.below(points.size())};
  if (draw.with(0.3, "corner rows")) options.corner_rows = {dice.below(points.size())};
  if (draw.with(0.3, "tangent")) options.start_tangent = random_tangent(dice, points.dimension());
  // Only a fit that is free to add knots can always follow pins and a tangent on a curve.
  draw.may_be_infeasible |= options.kind == Kind::function || !options.tolerance;
  if (options.kind != Kind::function || options.closed == true) return;
  if (draw.with(0.4, "monotone"))
    options.monotone = dice.chance(0.5) ? Monotone::up : Monotone::down;
  if (draw.with(0.3, "convex or concave"))
    (dice.chance(0.5) ? options.convex : options.concave) = true;
  if (draw.with(0.3, "bound")) options.lower_bound = points[dice.below(points.size())][1];
}

void choose_goal(Draw& draw, double tolerance_share, FitOptions& options) {
  Dice& dice = draw.dice;
  const std::size_t rows = draw.points.size();
  if (draw.with(tolerance_share, "tolerance")) {
    const double tolerance = draw.scale * dice.spread(dice.chance(0.1) ? 1e-7 : 1e-4, 0.5);
    options.tolerance = tolerance;
    if (dice.chance(0.15)) options.method = draw.any_of(method_names);
    if (draw.with(0.04, "tolerances"))
      options.tolerances = random_column(dice, rows, tolerance / 10, tolerance * 10);
  } else if (draw.with(0.3, "controls")) {
    options.controls = 12 + dice.below(rows);
    draw.may_be_infeasible |= rows < 3;
    if (rows < 3) options.controls = 12;
  } else if (draw.with(0.3, "rms")) {
    options.rms = draw.scale * dice.spread(1e-4, 0.3);
  }
  if (!options.tolerance && !options.rms && options.degree > 1 && draw.with(0.2, "smoothing"))
    options.smoothing.emplace();
  options.genetic = {.population = 8, .generations = 3};
  options.bisect.parallel = dice.chance(0.5);
}

}  // namespace

Draw::Draw(std::uint64_t seed, bool with_twists)
    : dice(seed),
      twist_dice(~seed),
      twisted(with_twists),
      scale(dice.chance(0.5) ? 1 : dice.spread(1e-30, 1e30)),
      offset(dice.chance(0.3) ? scale * dice.spread(1, 1e6) : 0) {}

std::string Draw::description() const {
  return fmt::format("{} rows, scale {:.0e}, offset {:.0e}{}", points.size(), scale, offset, words);
}

FitOptions draw_fit(Draw& draw) {
  Dice& dice = draw.dice;
  Points& points = draw.points;
  const bool is_long = draw.with_twist(long_share, "long");
  FitOptions options{.kind = is_long ? draw_points(draw, 800, 6000) : draw_points(draw, 2, 400),
                     .degree = any_degree(draw, 1),
                     .threads = 1};
  const bool function = options.kind == Kind::function;
  options.closed = points.size() > 2 && draw.with(function ? 0.1 : 0.3, "closed");
  if (function && options.closed == true) points[points.size() - 1][1] = points[0][1];
  options.polyline = draw.with(0.2, "polyline");
  options.corners = !draw.with(0.1, "no corners");
  if (dice.chance(0.3)) options.effort = draw.any_of(effort_names);
  if (!function && dice.chance(0.08)) options.start.spacing = draw.any_of(spacing_names);
  if (!function && draw.with(0.12, "parameters")) {
    options.parameters = random_column(dice, points.size(), 0.01, 1);
    std::partial_sum(options.parameters.begin(), options.parameters.end(),
                     options.parameters.begin());
  }
  if (draw.with(0.05, "weights")) options.weights = random_column(dice, points.size(), 0.1, 10);
  choose_goal(draw, is_long ? 0.3 : 0.8, options);
  if (dice.chance(0.12)) add_constraints(draw, options);
  options.robust = draw.with(0.02, "robust");
  add_twists(draw, options);
  return options;
}

FitOptions draw_long_fit(Draw& draw) {
  Dice& dice = draw.dice;
  const auto count = static_cast<std::size_t>(dice.spread(2000, 12000));
  const auto path = draw.with(0.7, "winding") ? random_winding : random_path;
  draw.points = transformed(path(dice, count, 2 + dice.below(2)), draw.scale, draw.offset);
  return {.tolerance = draw.scale * dice.spread(dice.chance(0.1) ? 1e-7 : 1e-5, 1e-2),
          .degree = any_degree(draw, 1),
          .closed = draw.with(0.3, "closed"),
          .polyline = draw.with(0.2, "polyline"),
          .corners = !draw.with(0.3, "no corners"),
          .threads = 1};
}

InterpolateOptions draw_interpolation(Draw& draw) {
  const Points& points = draw.points;
  draw.with(1, "interpolate");
  InterpolateOptions options{.kind = draw_points(draw, 2, draw.dice.chance(0.8) ? 12 : 60),
                             .degree = any_degree(draw, 1)};
  if (options.kind == Kind::curve) {
    std::size_t distinct = 1;
    for (std::size_t i = 1; i < points.size(); ++i)
      distinct += std::ranges::equal(points[i], points[i - 1]) ? 0U : 1U;
    options.closed = distinct > 3 && draw.with(0.3, "closed");
    if (options.degree <= 3 && draw.with(0.2, "virtual knots")) {
      options.virtual_knots = {draw.any_of(density_names)};
    } else {
      options.parameterization.spacing = draw.any_of(spacing_names);
    }
  }
  // Very uneven parameters leave a high degree no digits.
  draw.may_be_infeasible = options.degree > 2 && !options.virtual_knots &&
                           options.parameterization.spacing != Spacing::uniform;
  return options;
}

SurfaceOptions draw_surface(Draw& draw) {
  Dice& dice = draw.dice;
  draw.with(1, "surface");
  draw.points = transformed(random_terrain(dice), draw.scale, draw.offset);
  SurfaceOptions options{.degree = any_degree(draw, 2), .effort = Effort::fast, .threads = 1};
  if (draw.with(0.7, "tolerance")) {
    options.tolerance = draw.scale * dice.spread(1e-3, 0.5);
  } else if (draw.with(0.4, "controls")) {
    options.controls = {6 + dice.below(5), 6 + dice.below(5)};
  } else if (draw.with(0.4, "rms")) {
    options.rms = draw.scale * dice.spread(1e-2, 0.5);
  }
  if (draw.with(0.1, "genetic")) options.method = Method::genetic;
  if (draw.with(0.1, "weights")) options.weights = random_column(dice, draw.points.size(), 0.3, 3);
  options.genetic = {.population = 6, .generations = 2};
  draw.may_be_infeasible = options.rms && options.method == Method::genetic;
  add_twists(draw, options);
  return options;
}

}  // namespace batten::testing
