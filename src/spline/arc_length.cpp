#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"
#include "spline/log_axes.hpp"
#include "spline/quadrature.hpp"

namespace batten {
namespace {

/// An arc is halved until that changes its length by less than this share of its span's length.
constexpr double length_precision = 1e-12;
/// Ends the halving at a cusp, and where rounding keeps the precision out of reach.
constexpr int max_halvings = 16;
constexpr int max_newton_steps = 40;

/// A part of one span, short enough for a single quadrature rule.
struct Arc {
  std::size_t span;
  double from;
  double to;
  double length;
};

double speed(const Spline& spline, std::size_t span, double t) {
  return norm(geometry_at(spline, span, t, 1));
}

Arc measure(const Spline& spline, std::size_t span, double from, double to) {
  return {span, from, to,
          gauss_integral(from, to, [&](double t) { return speed(spline, span, t); })};
}

void subdivide(const Spline& spline, const Arc& arc, double slack, int halvings,
               std::vector<Arc>& arcs) {
  const double middle = arc.from + (arc.to - arc.from) / 2;
  const Arc left = measure(spline, arc.span, arc.from, middle);
  const Arc right = measure(spline, arc.span, middle, arc.to);
  if (halvings == max_halvings || !(std::abs(left.length + right.length - arc.length) > slack)) {
    arcs.insert(arcs.end(), {left, right});
    return;
  }
  subdivide(spline, left, slack, halvings + 1, arcs);
  subdivide(spline, right, slack, halvings + 1, arcs);
}

std::vector<Arc> arcs_between(const Spline& spline, double from, double to) {
  const Knots knots = knots_of(spline);
  std::vector<Arc> arcs;
  for (std::size_t span = knots.span_at(from), last = knots.span_at(to); span <= last; ++span) {
    const double left = std::max(from, knots.left(span));
    const double right = std::min(to, knots.right(span));
    if (left >= right) continue;
    const Arc whole = measure(spline, span, left, right);
    subdivide(spline, whole, length_precision * whole.length, 0, arcs);
  }
  return arcs;
}

double total_length(const std::vector<Arc>& arcs) {
  double length = 0;
  for (const Arc& arc : arcs) length += arc.length;
  return length;
}

/// The parameter at `length` from the start of `arc`, by Newton's method inside a bracket.
double parameter_at(const Spline& spline, const Arc& arc, double length) {
  double low = arc.from;
  double high = arc.to;
  double t = low + (high - low) * std::clamp(length / arc.length, 0.0, 1.0);
  for (int step = 0; step < max_newton_steps; ++step) {
    const double excess = measure(spline, arc.span, arc.from, t).length - length;
    if (std::abs(excess) <= length_precision * arc.length) break;
    (excess > 0 ? high : low) = t;
    t -= excess / speed(spline, arc.span, t);
    if (!(t >= low && t <= high)) t = low + (high - low) / 2;
  }
  return t;
}

}  // namespace

double Spline::length() const { return length(start(), end()); }

double Spline::length(double from, double to) const {
  require_plain_axes(*this, "arc length");
  if (!(start() <= from && from <= to && to <= end())) {
    throw InvalidInput(fmt::format("the range {} to {} does not run forward within {} to {}", from,
                                   to, start(), end()));
  }
  return total_length(arcs_between(*this, from, to));
}

std::vector<double> Spline::even_parameters(std::size_t count) const {
  if (count < 2) throw InvalidInput(fmt::format("count is {}; it must be 2 or more", count));
  // On log axes the steps are even as the graph is drawn there.
  if (log_range_) {
    std::vector<double> x = exponentials(on_axes(LogAxes::none).even_parameters(count));
    std::tie(x.front(), x.back()) = *log_range_;
    return x;
  }
  const std::vector<Arc> arcs = arcs_between(*this, start(), end());
  const double step = total_length(arcs) / static_cast<double>(count - 1);
  std::vector<double> parameters(count, start());
  parameters.back() = end();
  auto arc = arcs.begin();
  double behind = 0;
  for (std::size_t i = 1; i + 1 < count && step > 0; ++i) {
    const double wanted = step * static_cast<double>(i);
    while (behind + arc->length < wanted && arc + 1 != arcs.end()) behind += (arc++)->length;
    parameters[i] = parameter_at(*this, *arc, wanted - behind);
  }
  return parameters;
}

}  // namespace batten
