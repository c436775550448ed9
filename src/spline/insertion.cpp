// Knot insertion and what follows from it. Each operation reads the control points of a finer knot
// vector off the blossom of the spline.

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"
#include "spline/knot_vectors.hpp"
#include "spline/log_axes.hpp"
#include "spline/parts.hpp"

namespace batten {
namespace {

/// The control points that give the shape of `spline` on knots that hold all of its inner knots.
Points controls_on(const Spline& spline, const Knots& finer) {
  const Knots knots = knots_of(spline);
  Points controls(spline.dimension());
  for (std::size_t i = 0; i < finer.controls(); ++i) {
    // With the span at the start of the support, every step of the blossom is convex.
    const std::size_t span = knots.span_at(finer.values[i]);
    const BasisValues weights = knots.blossom(span, finer.values.subspan(i + 1, knots.degree));
    controls.push_back(combine(spline.control_points(), span, knots.degree, weights).span());
  }
  return controls;
}

Spline insert_periodic(const Spline& spline, double t, std::size_t times) {
  const Knots knots = knots_of(spline);
  const auto lap = knots.values.subspan(knots.degree, knots.spans() + 1);
  std::vector<double> breaks(lap.begin(), lap.end());
  breaks.insert(std::ranges::upper_bound(breaks, t), times, t);
  std::vector<double> finer = periodic_knots(breaks, knots.degree);
  Points controls = controls_on(spline, {finer, knots.degree});
  // Of the two copies of a control point, the one whose support starts within the range is sound.
  for (std::size_t head = 0, tail = breaks.size() - 1; head < knots.degree; ++head, ++tail) {
    const auto [from, to] =
        finer[tail] < breaks.back() ? std::pair(tail, head) : std::pair(head, tail);
    std::ranges::copy(controls[from], controls[to].begin());
  }
  return {spline.degree(), std::move(finer), std::move(controls), true};
}

std::vector<double> clamped_between(const Knots& knots, double from, double to) {
  assert(from < to);
  std::vector<double> clamped(knots.degree + 1, from);
  clamped.insert(clamped.end(), std::ranges::upper_bound(knots.values, from),
                 std::ranges::lower_bound(knots.values, to));
  clamped.insert(clamped.end(), knots.degree + 1, to);
  return clamped;
}

}  // namespace

Spline part_between(const Spline& spline, double from, double to) {
  std::vector<double> knots = clamped_between(knots_of(spline), from, to);
  Points controls = controls_on(spline, {knots, knots_of(spline).degree});
  return {spline.degree(), std::move(knots), std::move(controls)};
}

Spline Spline::insert_knot(double t, int times) const {
  require_plain_axes(*this, "knots in x");
  t = wrap(*this, t);
  const bool periodic = is_periodic(*this);
  if (periodic && t == end()) t = start();
  if (!(t < end() && (periodic ? t >= start() : t > start()))) {
    throw InvalidInput(fmt::format("the knot {} is not between {} and {}", t, start(), end()));
  }
  const auto room = degree() + (periodic ? 0 : 1) - std::ranges::count(knots_, t);
  if (times < 0 || times > room) {
    throw InvalidInput(
        fmt::format("times is {}; the knot {} can be added 0 to {} times", times, t, room));
  }
  if (periodic) return insert_periodic(*this, t, static_cast<std::size_t>(times));
  std::vector<double> finer = knots_;
  finer.insert(std::ranges::upper_bound(finer, t), static_cast<std::size_t>(times), t);
  Points controls = controls_on(*this, {finer, degree_});
  return {degree(), std::move(finer), std::move(controls), closed_};
}

Spline Spline::clamped() const {
  if (log_axes_ != LogAxes::none) return on_axes(LogAxes::none).clamped().on_axes(log_axes_);
  if (knots_.front() == start() && knots_.back() == end()) return *this;
  std::vector<double> finer = clamped_between(knots_of(*this), start(), end());
  Points controls = controls_on(*this, {finer, degree_});
  if (closed_) std::ranges::copy(controls[0], controls[controls.size() - 1].begin());
  return {degree(), std::move(finer), std::move(controls), closed_};
}

std::vector<BezierPiece> Spline::bezier_pieces() const {
  require_plain_axes(*this, "Bézier pieces");
  const Knots knots = knots_of(*this);
  std::vector<BezierPiece> pieces;
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    if (knots.width(span) == 0) continue;
    BezierPiece piece{knots.left(span), knots.right(span), Points(dimension())};
    BasisValues arguments;
    arguments.fill(piece.start);
    for (std::size_t k = 0; k <= degree_; ++k) {
      const BasisValues weights = knots.blossom(span, arguments);
      piece.control_points.push_back(combine(control_points_, span, degree_, weights).span());
      arguments[k] = piece.end;
    }
    pieces.push_back(std::move(piece));
  }
  return pieces;
}

}  // namespace batten
