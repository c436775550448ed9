#include "tests/cpp/promise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

namespace batten::testing {
namespace {

using Real = long double;

constexpr Real rounding = 1 + 1e-6L;
constexpr int samples = 7;

Point point_of(std::span<const double> row) { return {row.begin(), row.end()}; }

Point minus(Point p, const Point& q) {
  for (std::size_t a = 0; a < p.size(); ++a) p[a] -= q[a];
  return p;
}

Real inner(const Point& p, const Point& q) {
  return std::inner_product(p.begin(), p.end(), q.begin(), 0.0L);
}
Real length(const Point& p) { return std::sqrt(inner(p, p)); }

/// Parameters in every part that the knots cut from a gap.
std::vector<Real> between(const Spline& spline, Real from, Real to) {
  std::vector<Real> cuts{from, to};
  const Real period = static_cast<Real>(spline.end()) - spline.start();
  for (const Real shift :
       spline.closed() ? std::vector{-period, 0.0L, period} : std::vector{0.0L}) {
    auto knot = std::ranges::upper_bound(spline.knots(), from - shift);
    for (; knot != spline.knots().end() && *knot + shift < to; ++knot)
      cuts.push_back(*knot + shift);
  }
  std::ranges::sort(cuts);
  std::vector<Real> values;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    for (int k = 0; k < samples && cuts[i] > cuts[i - 1]; ++k)
      values.push_back(cuts[i - 1] + (cuts[i] - cuts[i - 1]) * (k + 0.5L) / samples);
  }
  return values;
}

std::vector<Real> bulges(const std::vector<Point>& path, bool closed) {
  std::vector<std::size_t> moves;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    if (path[i] != path[i + 1]) moves.push_back(i);
  }
  std::vector<Real> room(path.size());
  for (std::size_t k = closed ? 0 : 1; k < moves.size(); ++k) {
    const std::array gaps{moves[(k + moves.size() - 1) % moves.size()], moves[k]};
    const Point in = minus(path[gaps[0] + 1], path[gaps[0]]);
    const Point out = minus(path[gaps[1] + 1], path[gaps[1]]);
    const Real turn = std::acos(std::clamp(inner(in, out) / length(in) / length(out), -1.0L, 1.0L));
    if (turn > 1) continue;
    room[gaps[0]] += length(in) * turn / 8;
    room[gaps[1]] += length(out) * turn / 8;
  }
  return room;
}

std::string broken_curve(const Points& points, const FitResult& result, Real tolerance,
                         bool polyline) {
  const Spline& spline = result.spline;
  std::vector<Real> t(result.parameters.begin(), result.parameters.end());
  std::vector<Point> path;
  for (std::size_t i = 0; i < points.size(); ++i) path.push_back(point_of(points[i]));
  const Real period = static_cast<Real>(spline.end()) - spline.start();
  if (!std::ranges::is_sorted(t)) return "the parameters decrease";
  if (spline.closed()) {
    if (t.back() - t.front() > period * rounding) return "the parameters cover more than a period";
    path.push_back(path.front());
    t.push_back(std::max(t.back(), t.front() + period));
  } else if (t.front() != spline.start() || t.back() != spline.end()) {
    return "the curve does not run from the first point to the last";
  }
  const std::vector<Real> room = bulges(path, spline.closed());
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const Point chord = minus(path[i + 1], path[i]);
    for (const Real u : between(spline, t[i], t[i + 1])) {
      Point offset = minus(de_boor(spline, u), path[i]);
      const Real share = length(chord) > 0
                             ? std::clamp(inner(offset, chord) / inner(chord, chord), 0.0L, 1.0L)
                             : 0;
      for (std::size_t a = 0; a < offset.size(); ++a) offset[a] -= share * chord[a];
      const Real ratio = length(offset) / (tolerance + (polyline ? 0 : room[i]));
      if (!(ratio <= rounding))
        return fmt::format("after row {} it strays {} times too far", i + 1, ratio);
    }
  }
  return "";
}

std::string broken_function(const Points& rows, const Spline& spline, Real tolerance) {
  std::map<Real, std::pair<Real, Real>> heights;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    auto& [low, high] = heights.try_emplace(rows[i][0], rows[i][1], rows[i][1]).first->second;
    low = std::min<Real>(low, rows[i][1]);
    high = std::max<Real>(high, rows[i][1]);
  }
  struct Gap {
    Real from, to, low, high;
  };
  std::vector<Gap> gaps;
  for (auto left = heights.begin(), right = std::next(left); right != heights.end();
       left = right++) {
    gaps.push_back({left->first, right->first, std::min(left->second.first, right->second.first),
                    std::max(left->second.second, right->second.second)});
  }
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    Real rise = 0;
    for (std::size_t k = i > 0 ? i - 1 : 0; k < std::min(i + 2, gaps.size()); ++k)
      rise = std::max(rise, gaps[k].high - gaps[k].low);
    // The rows at the two ends of a periodic function are one place, which widens their ranges.
    if (spline.closed() && (i < 2 || i + 2 >= gaps.size())) continue;
    for (const Real x : between(spline, gaps[i].from, gaps[i].to)) {
      const Real y = de_boor(spline, x)[0];
      const Real ratio = std::max(y - gaps[i].high, gaps[i].low - y) / (tolerance + rise / 4);
      if (!(ratio <= rounding))
        return fmt::format("at x = {} it overshoots {} times too far", x, ratio);
    }
  }
  return "";
}

const char* broken_shape(const Spline& spline, const FitOptions& options, Real slack) {
  constexpr int steps = 400;
  std::vector<Real> y;
  for (int k = 0; k <= steps; ++k)
    y.push_back(de_boor(
        spline, std::lerp<Real>(spline.start(), spline.end(), static_cast<Real>(k) / steps))[0]);
  for (std::size_t k = 0; k < y.size(); ++k) {
    if (y[k] < options.lower_bound.value_or(-HUGE_VAL) - slack ||
        y[k] > options.upper_bound.value_or(HUGE_VAL) + slack)
      return "it passes a bound";
    const Real rise = k > 0 ? y[k] - y[k - 1] : 0;
    if ((options.monotone == Monotone::up && rise < -slack) ||
        (options.monotone == Monotone::down && rise > slack))
      return "it is not monotone";
    const Real bend = k > 1 ? rise - (y[k - 1] - y[k - 2]) : 0;
    if ((options.convex && bend < -slack) || (options.concave && bend > slack))
      return "it bends the wrong way";
  }
  return "";
}

}  // namespace

Point de_boor(const Spline& spline, Real t) {
  const std::vector<double>& knots = spline.knots();
  const auto degree = static_cast<std::size_t>(spline.degree());
  const Real period = static_cast<Real>(spline.end()) - spline.start();
  if (spline.closed() && (t < spline.start() || t > spline.end()))
    t -= period * std::floor((t - spline.start()) / period);
  auto span =
      static_cast<std::size_t>(std::ranges::upper_bound(knots, std::max<Real>(t, spline.start())) -
                               knots.begin()) -
      1;
  while (span >= spline.control_points().size() || knots[span] == knots[span + 1]) --span;
  std::vector<Point> d;
  for (std::size_t k = 0; k <= degree; ++k)
    d.push_back(point_of(spline.control_points()[span - degree + k]));
  for (std::size_t level = 1; level <= degree; ++level) {
    for (std::size_t k = degree; k >= level; --k) {
      const Real low = knots[span - degree + k];
      const Real share = (t - low) / (knots[span + 1 + k - level] - low);
      for (std::size_t a = 0; a < d[k].size(); ++a)
        d[k][a] = (1 - share) * d[k - 1][a] + share * d[k][a];
    }
  }
  return d[degree];
}

std::string broken_promise(const Points& points, const FitResult& result, double tolerance,
                           bool polyline) {
  const Spline& spline = result.spline;
  if (result.parameters.size() != points.size()) return "there is not one parameter for each row";
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Real ratio = length(minus(de_boor(spline, result.parameters[i]),
                                    point_of(points[i].last(spline.dimension())))) /
                       tolerance;
    if (!(ratio <= rounding)) return fmt::format("row {} is {} tolerances away", i + 1, ratio);
  }
  if (result.report.max_error > tolerance) return "the report is beyond the tolerance";
  return spline.kind() == Kind::function ? broken_function(points, spline, tolerance)
                                         : broken_curve(points, result, tolerance, polyline);
}

std::string broken_promise(const Points& points, const SurfaceResult& result, double tolerance) {
  const Surface& surface = result.surface;
  const Spline rows(surface.degree()[0], surface.knots()[0],
                    Points(1, std::vector<double>(surface.controls()[0])));
  std::vector<Spline> lines;
  for (auto first = surface.heights().begin(); first != surface.heights().end();) {
    const auto last = first + static_cast<std::ptrdiff_t>(surface.controls()[1]);
    lines.emplace_back(surface.degree()[1], surface.knots()[1],
                       Points(1, {std::exchange(first, last), last}));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    Points column(1);
    for (const Spline& line : lines)
      column.push_back({static_cast<double>(de_boor(line, points[i][1])[0])});
    const Real error =
        de_boor(Spline(rows.degree(), rows.knots(), column), points[i][0])[0] - points[i][2];
    if (!(std::abs(error) <= tolerance * rounding))
      return fmt::format("row {} is {} tolerances away", i + 1, error / tolerance);
  }
  return "";
}

std::string broken_constraint(const Points& points, const FitResult& result,
                              const FitOptions& options, double scale) {
  const Spline& spline = result.spline;
  const auto [least, most] = std::ranges::minmax(spline.control_points().values());
  const Real slack = 1e-6L * scale + 1e-13L * std::max(-least, most);
  // Far from 0, a parameter is itself rounded.
  const Real blur =
      8 * std::numeric_limits<double>::epsilon() * std::max(-spline.start(), spline.end());
  for (const std::size_t row : options.pins) {
    const Point at = de_boor(spline, result.parameters[row]);
    const Real miss = length(minus(at, point_of(points[row].last(spline.dimension()))));
    if (miss > slack + length(minus(de_boor(spline, result.parameters[row] + blur), at)))
      return fmt::format("it misses the pin at row {} by {}", row + 1, miss);
  }
  if (!options.start_tangent.empty() && spline.degree() > 1) {
    Point velocity = point_of(
        spline(spline.kind() == Kind::function
                   ? spline.start()
                   : result.parameters.front() + static_cast<double>(spline.closed() ? blur : 0),
               1));
    const Point wanted = point_of(options.start_tangent);
    if (spline.kind() == Kind::function) velocity.insert(velocity.begin(), 1);
    // The leg of the control polygon may be this short, and its ends are rounded.
    const Real leg = (spline.kind() == Kind::function ? 0.01L : 0.25L) * scale;
    const Real turn =
        5e-4L + 4 * std::numeric_limits<double>::epsilon() * std::max(-least, most) / leg;
    if (inner(velocity, wanted) < std::cos(turn) * length(velocity) * length(wanted))
      return "it starts in another direction";
  }
  return spline.kind() == Kind::function ? broken_shape(spline, options, slack) : "";
}

}  // namespace batten::testing
