#include "spline/bezier.hpp"

#include <algorithm>

namespace batten {
namespace {

/// These end the halving where rounding keeps an allowance out of reach. Each halving divides the
/// error of a chord by 4, and that of a cubic by 16.
constexpr int max_chord_halvings = 20;
constexpr int max_cubic_halvings = 12;

void flatten_part(const Bezier& curve, double from, double to, double allowance, int halvings,
                  std::vector<FlatPoint>& points) {
  if (halvings == max_chord_halvings || !(chord_deviation(curve) > allowance)) {
    points.push_back({curve.back(), to});
    return;
  }
  const auto [first, second] = split(curve);
  flatten_part(first, from, (from + to) / 2, allowance, halvings + 1, points);
  flatten_part(second, (from + to) / 2, to, allowance, halvings + 1, points);
}

void reduce_part(const Bezier& curve, double allowance, int halvings, std::vector<Bezier>& cubics) {
  const std::size_t degree = curve.size() - 1;
  const double reach = static_cast<double>(degree) / 3;
  const Bezier cubic{curve[0], lerp(curve[0], curve[1], reach),
                     lerp(curve[degree], curve[degree - 1], reach), curve[degree]};
  // The difference of two Bézier curves lies in the hull of the differences of their points.
  const Bezier same_order = elevate(cubic, curve.size());
  double error = 0;
  for (std::size_t k = 0; k <= degree; ++k)
    error = std::max(error, distance(curve[k], same_order[k]));
  if (halvings == max_cubic_halvings || error <= allowance) {
    cubics.push_back(cubic);
    return;
  }
  for (const Bezier& half : split(curve)) reduce_part(half, allowance, halvings + 1, cubics);
}

}  // namespace

Bezier bezier_of(const BezierPiece& piece) {
  Bezier curve;
  for (std::size_t k = 0; k < piece.control_points.size(); ++k)
    curve.emplace_back(piece.control_points[k]);
  return curve;
}

std::array<Bezier, 2> split(const Bezier& curve, double share) {
  std::array<Bezier, 2> parts{curve, curve};
  auto& [before, after] = parts;
  for (std::size_t level = 1; level < curve.size(); ++level) {
    for (std::size_t k = 0; k + level < curve.size(); ++k)
      after[k] = lerp(after[k], after[k + 1], share);
    before[level] = after[0];
  }
  return parts;
}

Bezier elevate(Bezier curve, std::size_t order) {
  while (curve.size() < order) {
    const std::size_t degree = curve.size();
    curve.push_back(curve.back());
    for (std::size_t k = degree - 1; k > 0; --k) {
      curve[k] = lerp(curve[k], curve[k - 1], static_cast<double>(k) / static_cast<double>(degree));
    }
  }
  return curve;
}

double chord_deviation(const Bezier& curve) {
  const Segment chord{curve.front(), curve.back()};
  double farthest = 0;
  for (const Vec& point : curve) farthest = std::max(farthest, chord.distance_to(point));
  // The two ends, which are on the chord, always keep this much of the weight.
  return farthest * (1 - std::ldexp(1.0, 2 - static_cast<int>(curve.size())));
}

Vec start_direction(const Bezier& curve) {
  const auto moved =
      std::ranges::find_if(curve, [&](const Vec& p) { return distance(p, curve[0]) > 0; });
  return moved == curve.end() ? Vec(curve[0].size()) : unit(*moved - curve[0]);
}

Vec end_direction(const Bezier& curve) {
  return -1 * start_direction({curve.rbegin(), curve.rend()});
}

std::vector<FlatPoint> flatten(const Bezier& curve, double allowance) {
  std::vector<FlatPoint> points;
  flatten_part(curve, 0, 1, allowance, 0, points);
  return points;
}

std::vector<Bezier> to_cubics(const Bezier& curve, double allowance) {
  if (curve.size() <= 4) return {elevate(curve, 4)};
  std::vector<Bezier> cubics;
  reduce_part(curve, allowance, 0, cubics);
  return cubics;
}

}  // namespace batten
