#include "surface/loose_fit.hpp"

#include <algorithm>
#include <cmath>

#include "surface/band_fit.hpp"
#include "surface/projector.hpp"

namespace batten {
namespace {

/// Factoring costs the square of the shorter side for each control point. Beyond this many lines,
/// a net is therefore solved strip by strip, in linear time.
constexpr std::size_t most_whole_lines = 40;
/// Each strip has so many lines, of which the next solves some again. What a line does to the
/// others halves from each to the next.
constexpr std::size_t strip_lines = 20;
constexpr std::size_t shared_lines = 6;
/// Each further move takes out more of the bias of the penalty on bending. They end when one leaves
/// this share of the squared errors.
constexpr double settled_share = 0.8;
constexpr int most_corrections = 12;
/// On a grid that bias is below 1e-4 of the heights, so up to this relief one move is enough.
constexpr double unbiased_relief = 300;

double sum_of_squares(std::span<const double> errors) {
  double sum = 0;
  for (const double error : errors) sum += square(error);
  return sum;
}

/// `errors` has room for the points of the strip. Returns false if the equations are singular.
bool fit_strip(const Field& field, const Strip& strip, bool flat, double stiffness, Net& net,
               std::span<double> errors) {
  const Survey survey(field, net, strip.points);
  const std::unique_ptr<Projector> projector = make_projector(field, net, strip, survey, stiffness);
  if (!projector) return false;
  if (!flat) survey.find_errors(net, errors);
  double before = HUGE_VAL;
  for (int move = 0; move < most_corrections; ++move) {
    projector->correct(errors, move == 0 && !flat, net);
    survey.find_errors(net, errors);
    if (field.gridded && field.promised() && field.relief < unbiased_relief) break;
    const double now = sum_of_squares(errors);
    if (!(now < settled_share * std::exchange(before, now))) break;
  }
  return true;
}

void start_from(const Net& near, Net& net) {
  if (net.knot_values[1] == near.knot_values[1]) return net.follow(near, {0, net.controls(0)});
  Net turned = net.transposed();
  turned.follow(near.transposed(), {0, turned.controls(0)});
  net = turned.transposed();
}

bool fit_by_strips(const Field& field, double stiffness, Net& net, std::span<double> errors) {
  for (Range lines{0, 0}; lines.last < net.controls(0); lines.first += strip_lines - shared_lines) {
    lines.last = std::min(lines.first + strip_lines, net.controls(0));
    const Strip strip = Strip::of(field, net, lines);
    if (!fit_strip(field, strip, false, stiffness, net,
                   errors.subspan(strip.points.first, strip.points.size())))
      return false;
  }
  return true;
}

}  // namespace

bool solve_squares(const Field& field, const Net* near, double stiffness, Net& net,
                   std::vector<double>& errors) {
  errors.resize(field.size());
  std::ranges::transform(field.heights, errors.begin(), std::negate());
  if (near == nullptr || field.gridded ||
      std::min(net.controls(0), net.controls(1)) <= most_whole_lines)
    return fit_strip(field, Strip::whole(field, net), true, stiffness, net, errors);
  start_from(*near, net);
  return fit_by_strips(field, stiffness, net, errors);
}

LooseFit fit_loosely(const Field& field, Net net, const Net& near, double stiffness) {
  LooseFit fit{std::move(net)};
  const bool solved = solve_squares(field, &near, stiffness, fit.net, fit.excess);
  double total = 0;
  double worst = 0;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const double error = std::abs(std::exchange(fit.excess[i], 0));
    if (error <= aimed_band * field.radius(i)) continue;
    total += fit.excess[i] = square(error - aimed_band * field.radius(i));
    worst = std::max(worst, error / field.radius(i));
  }
  if (solved && std::isfinite(total))
    std::tie(fit.total_excess, fit.worst) = std::pair(total, worst);
  return fit;
}

}  // namespace batten
