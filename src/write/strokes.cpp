#include "write/strokes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "spline/basis.hpp"
#include "spline/parts.hpp"

namespace batten {
namespace {

/// A straight piece bows by at most this share of its length, so its line leaves no kink.
constexpr double most_bow = 1e-6;

/// Gathers the strokes of one curve, from its start.
class Cutter {
 public:
  explicit Cutter(const Spline& curve)
      : curve_(curve), reached_(curve.start()), pen_(place_at(curve.control_points()[0])) {
    const Bounds bounds = bounds_of(curve.control_points());
    level_ = curve.dimension() == 3 && bounds.low[2] == bounds.high[2];
  }

  void spline_to(double t) {
    if (t == reached_) return;
    const Spline part = part_between(curve_, reached_, t);
    Points controls = part.control_points();
    std::copy_n(pen_.begin(), controls.dimension(), controls[0].begin());
    for (std::size_t i = 0; level_ && i < controls.size(); ++i) controls[i][2] = pen_[2];
    advance(t, controls);
    std::copy_n(pen_.begin(), controls.dimension(), controls[controls.size() - 1].begin());
    strokes.emplace_back(Spline(curve_.degree(), part.knots(), std::move(controls)));
  }

  void line_to(double t, const Points& controls) {
    const Place from = pen_;
    advance(t, controls);
    if (pen_ != from) strokes.emplace_back(Move{from, pen_});
  }

  std::vector<Stroke> strokes;

 private:
  /// Cutting rounds, but must neither open a loop nor tilt a level curve.
  void advance(double t, const Points& controls) {
    const Points& own = t == curve_.end() ? curve_.control_points() : controls;
    const double height = pen_[2];
    pen_ = place_at(own[own.size() - 1]);
    if (level_) pen_[2] = height;
    reached_ = t;
  }

  const Spline& curve_;
  double reached_;
  Place pen_;
  bool level_;
};

}  // namespace

Place place_at(std::span<const double> point) {
  return {point[0], point[1], point.size() > 2 ? point[2] : 0};
}

bool is_straight(const Points& controls, double precision) {
  const Segment chord{Vec(controls[0]), Vec(controls[controls.size() - 1])};
  precision = std::min(precision, most_bow * distance(chord.from, chord.to));
  for (std::size_t i = 1; i + 1 < controls.size(); ++i) {
    if (chord.distance_to(Vec(controls[i])) > precision) return false;
  }
  return true;
}

std::vector<Stroke> strokes_of(const Spline& curve, double precision) {
  const Knots knots = knots_of(curve);
  Cutter cutter(curve);
  double from = curve.start();
  // A line may end only at a knot that repeats: cutting at others would leave slivers.
  for (std::size_t first = knots.degree + 1, next = first; first <= knots.controls();
       first = next) {
    const double to = knots.values[first];
    while (next < knots.values.size() && knots.values[next] == to) ++next;
    const bool corner = next - first >= knots.degree;
    if (!corner && next - first == 1) continue;
    const Spline piece = part_between(curve, from, to);
    if (is_straight(piece.control_points(), precision)) {
      cutter.spline_to(from);
      cutter.line_to(to, piece.control_points());
    } else if (corner) {
      cutter.spline_to(to);
    }
    from = to;
  }
  return std::move(cutter.strokes);
}

Bounds bounds_of(const Move& move) {
  Bounds bounds{Vec(move.from), Vec(move.from)};
  bounds.include(Vec(move.to));
  if (move.is_line()) return bounds;
  for (const Xy axis : {Xy{1, 0}, Xy{0, 1}, Xy{-1, 0}, Xy{0, -1}}) {
    double turn = turn_between(move.spoke(), axis);
    if (turn * move.sweep < 0) turn += std::copysign(2 * std::numbers::pi, move.sweep);
    if (turn / move.sweep < 1) bounds.include(Vec(move.at(turn / move.sweep)));
  }
  return bounds;
}

}  // namespace batten
