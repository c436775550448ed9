// The squared distance to a Bézier piece is a polynomial, and the Bernstein coefficients of its
// derivative change sign at least as often as it does. Halving every part where they do finds each
// minimum, so none is missed.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"

namespace batten {
namespace {

/// Halving a parameter range this often leaves nothing of a double's 53 bits.
constexpr int max_search_halvings = 54;

double binomial(std::size_t n, std::size_t k) {
  double value = 1;
  for (std::size_t i = 1; i <= k; ++i) {
    value = value * static_cast<double>(n + 1 - i) / static_cast<double>(i);
  }
  return value;
}

/// A polynomial on [from, to], in Bernstein form.
struct Bernstein {
  double from;
  double to;
  std::size_t order;
  std::array<double, 2 * max_order> coefficients{};

  [[nodiscard]] double middle() const { return from + (to - from) / 2; }

  /// Whether the polynomial may pass from below zero to zero or above.
  [[nodiscard]] bool may_rise_through_zero() const {
    bool was_negative = false;
    for (std::size_t k = 0; k < order; ++k) {
      if (was_negative && coefficients[k] >= 0) return true;
      was_negative = coefficients[k] < 0;
    }
    return false;
  }

  /// By de Casteljau's algorithm.
  [[nodiscard]] std::array<Bernstein, 2> halves() const {
    Bernstein left{from, middle(), order};
    Bernstein right{middle(), to, order, coefficients};
    for (std::size_t level = 0; level < order; ++level) {
      left.coefficients[level] = right.coefficients[0];
      for (std::size_t k = 0; k + level + 1 < order; ++k) {
        right.coefficients[k] = (right.coefficients[k] + right.coefficients[k + 1]) / 2;
      }
    }
    return {left, right};
  }
};

/// A positive multiple of (C(t) - point) . C'(t).
Bernstein distance_slope(const BezierPiece& piece, const Vec& point) {
  const Points& controls = piece.control_points;
  const std::size_t degree = controls.size() - 1;
  Bernstein slope{piece.start, piece.end, 2 * degree};
  for (std::size_t i = 0; i <= degree; ++i) {
    for (std::size_t j = 0; j < degree; ++j) {
      slope.coefficients[i + j] +=
          binomial(degree, i) * binomial(degree - 1, j) / binomial(2 * degree - 1, i + j) *
          dot(Vec(controls[i]) - point, Vec(controls[j + 1]) - Vec(controls[j]));
    }
  }
  return slope;
}

void find_minima(const Bernstein& slope, int halvings, std::vector<double>& minima) {
  if (!slope.may_rise_through_zero()) return;
  if (halvings == max_search_halvings) {
    minima.push_back(slope.middle());
    return;
  }
  for (const Bernstein& half : slope.halves()) find_minima(half, halvings + 1, minima);
}

/// No point of the piece is nearer than the box around its control points.
double distance_to_box(const Points& controls, const Vec& point) {
  return norm(Vec(point.size(), [&](std::size_t a) {
    double low = controls[0][a];
    double high = low;
    for (std::size_t k = 1; k < controls.size(); ++k) {
      low = std::min(low, controls[k][a]);
      high = std::max(high, controls[k][a]);
    }
    return point[a] - std::clamp(point[a], low, high);
  }));
}

}  // namespace

ClosestPoint Spline::closest_point(std::span<const double> point) const {
  const Spline curve = as_curve(*this);
  if (point.size() != curve.dimension() ||
      !std::ranges::all_of(point, [](double x) { return std::isfinite(x); })) {
    throw InvalidInput(fmt::format("the point must have {} finite coordinates", curve.dimension()));
  }
  const Vec target(point);
  ClosestPoint best{start(), std::numeric_limits<double>::infinity(), {}};
  for (const BezierPiece& piece : curve.bezier_pieces()) {
    if (distance_to_box(piece.control_points, target) > best.distance) continue;
    std::vector<double> candidates{piece.start, piece.end};
    find_minima(distance_slope(piece, target), 0, candidates);
    const std::size_t span = knots_of(curve).span_at(piece.start);
    for (const double t : candidates) {
      const Vec there = geometry_at(curve, span, t, 0);
      if (const double away = distance(there, target); away < best.distance) {
        best = {t, away, {there.span().begin(), there.span().end()}};
      }
    }
  }
  return best;
}

}  // namespace batten
