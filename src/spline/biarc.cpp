#include "spline/biarc.hpp"

#include <algorithm>
#include <cmath>

namespace batten {
namespace {

/// The share of the allowance for the chords that stand in for the curve in the test of a biarc.
constexpr double chord_share = 0.1;
/// An arc whose sagitta is less than this share of the allowance is written as a line.
constexpr double line_share = 0.1;
constexpr int max_halvings = 40;

/// The arc between two points that has the direction `tangent` at one of them.
class TangentArc {
 public:
  TangentArc(const Vec& touch, const Vec& tangent, const Vec& other)
      : touch_(touch), left_(tangent), chord_{touch, other} {
    left_[0] = -tangent[1];
    left_[1] = tangent[0];
    curvature_ = 2 * dot(other - touch, left_) / square(distance(other, touch));
  }

  /// This form of the distance to the circle stays accurate as it becomes a line.
  [[nodiscard]] double distance_to(const Vec& point) const {
    const double share = chord_.share_nearest(point);
    if (share == 0 || share == 1) return chord_.distance_to(point);
    const Vec offset = point - touch_;
    const double power = curvature_ * dot(offset, offset) - 2 * dot(offset, left_);
    return std::abs(power) / (1 + norm(curvature_ * offset - left_));
  }

  [[nodiscard]] Stroke stroke_to(const Vec& end, double allowance) const {
    const double sagitta = std::abs(curvature_) * square(distance(chord_.from, chord_.to)) / 8;
    if (sagitta < line_share * allowance) return {end};
    return {end, touch_ + (1 / curvature_) * left_, curvature_ < 0};
  }

 private:
  Vec touch_;
  Vec left_;
  Segment chord_;
  double curvature_;
};

/// The biarc whose four tangent legs are equally long, if it is near enough to the curve.
std::optional<std::array<Stroke, 2>> biarc_of(const Bezier& curve, double allowance) {
  const Vec chord = curve.back() - curve.front();
  const Vec out = unit(start_direction(curve));
  const Vec in = unit(end_direction(curve));
  // Within 45 degrees of the chord, each arc is a graph over its own chord.
  if (!(std::min(dot(out, chord), dot(in, chord)) > 0.7 * norm(chord))) return {};
  const double along = dot(chord, out + in);
  const double leg =
      dot(chord, chord) /
      (along + std::sqrt(square(along) + 2 * (1 - dot(out, in)) * dot(chord, chord)));
  const Vec joint = lerp(curve.front() + leg * out, curve.back() - leg * in, 0.5);
  const TangentArc first(curve.front(), out, joint);
  const TangentArc second(curve.back(), in, joint);
  const auto near = [&](const Vec& point) {
    return std::min(first.distance_to(point), second.distance_to(point)) <=
           (1 - 2 * chord_share - line_share) * allowance;
  };
  Vec previous = curve.front();
  for (const FlatPoint& flat : flatten(curve, chord_share * allowance)) {
    if (!near(flat.point) || !near(lerp(previous, flat.point, 0.5))) return {};
    previous = flat.point;
  }
  return std::array{first.stroke_to(joint, allowance), second.stroke_to(curve.back(), allowance)};
}

void add_strokes(const Bezier& curve, double allowance, int halvings,
                 std::vector<Stroke>& strokes) {
  if (chord_deviation(curve) <= allowance || halvings == max_halvings) {
    strokes.push_back({curve.back()});
  } else if (const auto biarc = biarc_of(curve, allowance)) {
    strokes.insert(strokes.end(), biarc->begin(), biarc->end());
  } else {
    for (const Bezier& half : split(curve)) add_strokes(half, allowance, halvings + 1, strokes);
  }
}

}  // namespace

std::vector<Stroke> to_strokes(const Bezier& curve, double allowance) {
  std::vector<Stroke> strokes;
  add_strokes(curve, allowance, 0, strokes);
  return strokes;
}

}  // namespace batten
