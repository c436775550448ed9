// What real data adds to a plain request.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "path/fit_path.hpp"
#include "tests/cpp/point.hpp"
#include "tests/cpp/random_request.hpp"

namespace batten::testing {
namespace {

/// Seconds since 1970, where doubles are 2.4e-7 apart.
constexpr double time_stamp = 1.7e9;
/// No rows are left out of fewer than this, so that enough remain.
constexpr std::size_t least_rows_to_spoil = 20;

/// No row gets less. Without a tolerance it is the RMS error, or infinite.
double tightest(const FitOptions& options) {
  // Tolerances go down to a tenth, and weights up to a hundred times the lightest.
  return options.tolerance.value_or(options.rms.value_or(HUGE_VAL)) /
         (options.tolerances.empty() ? 1 : 10) / (options.weights.empty() ? 1 : 10);
}

/// Replaces the rows with as many of a periodic signal, over up to 40 periods. Their phases are
/// random, or repeat in each period: exactly, or all but.
void make_periodic(Draw& draw, FitOptions& options) {
  Dice& dice = draw.twist_dice;
  const std::size_t rows = draw.points.size();
  const double period = dice.chance(0.3) ? 86'400 : dice.spread(0.1, 100);
  const double origin = draw.with_twist(0.4, "far x") ? time_stamp : dice.normal() * period;
  const std::size_t per_period = std::max<std::size_t>(3, rows / (1 + dice.below(40)));
  const bool regular = draw.with_twist(0.6, "repeated phases");
  const double jitter = regular && draw.with_twist(0.5, "jitter") ? dice.spread(1e-15, 1e-6) : 0;
  const double noise = draw.with_twist(0.4, "noise") ? dice.spread(1e-6, 0.05) : 0;
  const auto waves = static_cast<double>(2 + dice.below(4));
  const double shift = dice.uniform();
  for (std::size_t i = 0; i < rows; ++i) {
    const double place = static_cast<double>(i) + (regular ? 0 : 0.9 * dice.uniform());
    const double turns = place / static_cast<double>(per_period) + jitter * dice.uniform();
    const double angle = 2 * std::numbers::pi * (turns + shift);
    const double y = std::sin(angle) + 0.3 * std::cos(waves * angle) + noise * dice.between(-1, 1);
    draw.points[i][0] = origin + period * turns;
    draw.points[i][1] = draw.offset + draw.scale * y;
  }
  options.period = period;
  options.closed = dice.chance(0.5) ? std::optional(true) : std::nullopt;
  options.monotone = Monotone::none;
  options.convex = options.concave = false;
  // Rows that fold to one x differ by their noise, and by the slope times the rounding of x.
  constexpr double most_slope = 16;
  const auto blur = static_cast<double>(8 * double_spacing * 40) * (1 + std::abs(origin) / period);
  draw.may_be_infeasible |= 2 * draw.scale * (noise + most_slope * blur) > tightest(options);
}

void add_seam(Draw& draw, FitOptions& options) {
  Points& points = draw.points;
  const std::size_t last = points.size() - 1;
  if (options.kind == Kind::curve && last > 3 && draw.with_twist(0.4, "first row repeated")) {
    std::ranges::copy(points[0], points[last].begin());
    if (draw.twist_dice.chance(0.5)) options.closed.reset();
  }
  const auto either_end = [&] { return draw.twist_dice.chance(0.5) ? 0 : last; };
  if (draw.with_twist(0.15, "corner at the seam")) options.corner_rows.push_back(either_end());
  if (draw.with_twist(0.15, "pin at the seam")) options.pins.push_back(either_end());
}

void add_end_tangents(Draw& draw, FitOptions& options) {
  options.end_tangent = random_tangent(draw.twist_dice, draw.points.dimension());
  if (draw.with_twist(0.3, "the same at the start")) options.start_tangent = options.end_tangent;
  if (options.start_tangent.empty() && draw.with_twist(0.4, "another at the start"))
    options.start_tangent = random_tangent(draw.twist_dice, draw.points.dimension());
}

/// Moves the data as far from 0 as leaves its tolerance five digits, and makes times of parameters.
void move_far(Draw& draw, FitOptions& options) {
  Points& points = draw.points;
  const double far = std::min(time_stamp * draw.scale, 1e11 * tightest(options));
  for (std::size_t a = 0; a < points.dimension(); ++a) {
    const double shift = far * (a == 0 ? 1 : draw.twist_dice.between(-1, 1));
    for (std::size_t i = 0; i < points.size(); ++i) points[i][a] += shift;
    if (options.lower_bound && a == 1) *options.lower_bound += shift;
  }
  for (double& t : options.parameters) t += time_stamp;
  // A turn within the tolerance takes some knots, and each must have a double to itself.
  constexpr Real doubles_per_turn = 16;
  for (std::size_t i = 1; i < options.parameters.size(); ++i) {
    const Real speed = length(minus(point_of(points[i]), point_of(points[i - 1]))) /
                       (options.parameters[i] - options.parameters[i - 1]);
    draw.may_be_infeasible |=
        speed * doubles_per_turn * double_spacing * time_stamp > tightest(options);
  }
  for (std::size_t i = 1; i < points.size() && options.kind == Kind::function; ++i)
    draw.may_be_infeasible |= points[i][0] == points[i - 1][0];
}

/// Throws about one row in 30 far off, but none of `spared`. Returns those rows.
std::vector<std::size_t> spoil_rows(Draw& draw, const std::vector<std::size_t>& spared = {}) {
  Dice& dice = draw.twist_dice;
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < draw.points.size(); ++i) {
    if (!dice.chance(1.0 / 30) || std::ranges::count(spared, i) > 0) continue;
    const double size = draw.scale * dice.spread(0.3, 30);
    draw.points[i].back() += dice.chance(0.5) ? size : -size;
    rows.push_back(i);
  }
  return rows;
}

template <class Options>
void vary_rows(Draw& draw, Options& options) {
  const std::size_t rows = draw.points.size();
  if (options.tolerance && options.tolerances.empty() && draw.with_twist(0.06, "tolerances")) {
    options.tolerances =
        random_column(draw.twist_dice, rows, *options.tolerance / 10, *options.tolerance * 10);
  }
  if (options.weights.empty() && draw.with_twist(0.04, "weights"))
    options.weights = random_column(draw.twist_dice, rows, 0.1, 10);
}

template <class Options>
void leave_rows_out(Draw& draw, Options& options, const std::vector<std::size_t>& spared) {
  if (draw.points.size() < least_rows_to_spoil) return;
  if (draw.with_twist(0.06, "weights of 0")) {
    options.weights.resize(draw.points.size(), 1);
    for (const std::size_t row : spoil_rows(draw, spared)) options.weights[row] = 0;
  }
  if (draw.with_twist(0.03, "outliers")) {
    spoil_rows(draw, spared);
    options.robust = true;
  }
}

FitOptions with_segments(FitOptions options, Segments segments) {
  options.segments = segments;
  return options;
}

}  // namespace

void add_twists(Draw& draw, FitOptions& options) {
  const bool function = options.kind == Kind::function;
  const std::size_t rows = draw.points.size();
  vary_rows(draw, options);
  if (function && rows > 3 && draw.with_twist(0.2, "period")) make_periodic(draw, options);
  const bool closed = options.closed.value_or(true);
  const std::size_t plain_constraints = options.pins.size() + options.corner_rows.size();
  if (closed) add_seam(draw, options);
  if (draw.with_twist(closed ? 0.1 : 0.03, "end tangent")) add_end_tangents(draw, options);
  if (!options.end_tangent.empty() ||
      options.pins.size() + options.corner_rows.size() > plain_constraints)
    draw.may_be_infeasible |= function || !options.tolerance;
  if (!options.period && draw.with_twist(0.06, "far")) move_far(draw, options);

  std::vector<std::size_t> spared = options.pins;
  spared.insert(spared.end(), options.corner_rows.begin(), options.corner_rows.end());
  // The ends of a loop say that it is one, and hold its tangents.
  if (closed) spared.insert(spared.end(), {0, rows - 1});
  leave_rows_out(draw, options, spared);
  // An outlier that goes unnoticed may fold onto a sound row.
  draw.may_be_infeasible |= options.period && options.robust;

  if (options.method != Method::automatic && draw.with_twist(0.1, "no repair"))
    options.repair = false;
  // Without repair, a paper's knots may be too few for the constraints.
  draw.may_be_infeasible |=
      !options.repair &&
      !(options.pins.empty() && options.end_tangent.empty() && options.start_tangent.empty());
  // The command keeps this much for a format that approximates.
  if (options.tolerance && draw.with_twist(0.2, "reserve")) options.reserve = 0.2;
  if (!options.tolerances.empty() && draw.with_twist(0.3, "no cap")) options.tolerance.reset();
  if (obstacle_to_segments(draw.points, with_segments(options, Segments::beziers)) == nullptr &&
      draw.with_twist(0.4, "segments")) {
    const auto& [name, segments] =
        segments_names.at(1 + draw.twist_dice.below(segments_names.size() - 1));
    if (draw.note(obstacle_to_segments(draw.points, with_segments(options, segments)) == nullptr,
                  name))
      options.segments = segments;
  }
}

void add_twists(Draw& draw, SurfaceOptions& options) {
  vary_rows(draw, options);
  leave_rows_out(draw, options, {});
}

}  // namespace batten::testing
