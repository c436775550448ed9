#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include <batten/spline.hpp>

#include "support/vec.hpp"

namespace batten {

/// The control points of a polynomial curve on [0, 1].
using Bezier = std::vector<Vec>;

Bezier bezier_of(const BezierPiece& piece);

/// The parts before and after `share`, by de Casteljau's algorithm.
std::array<Bezier, 2> split(const Bezier& curve, double share = 0.5);

/// The same curve with `order` control points, which is at least as many as it has.
Bezier elevate(Bezier curve, std::size_t order);

/// A bound on the distance from the curve to its chord, and so from the chord to the curve.
double chord_deviation(const Bezier& curve);

/// The direction in which the curve leaves its start, even if it starts from rest.
Vec start_direction(const Bezier& curve);
Vec end_direction(const Bezier& curve);

/// A point of a curve, with its share of the way along.
struct FlatPoint {
  Vec point;
  double share;
};

/// The ends of chords that stay within `allowance` of the curve, without its start.
std::vector<FlatPoint> flatten(const Bezier& curve, double allowance);

/// Cubics that stay within `allowance` of the curve. They keep its tangents, and are exact for a
/// curve of degree 3 or less.
std::vector<Bezier> to_cubics(const Bezier& curve, double allowance);

}  // namespace batten
