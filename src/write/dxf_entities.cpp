#include "write/dxf_entities.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "spline/bezier.hpp"

namespace batten {
namespace {

/// The bulge of an arc grows without bound as it closes, so a longer one is halved.
constexpr double most_bulge_sweep = 1.5 * std::numbers::pi;

DxfPlane plane_of(const Move& move) {
  return {place_of({}, 1, move.plane), height_over(move.from, move.plane)};
}

/// About y, DXF takes -x and z for its axes.
Xy in_own_axes(Xy point, Plane plane) { return plane == Plane::zx ? left_of(point) : point; }

/// The move of a stroke, if it lies in the plane of `first`.
const Move* move_beside(const Move& first, const Stroke& stroke) {
  const auto* move = std::get_if<Move>(&stroke);
  if (move == nullptr) return nullptr;
  const bool flat = move->is_line()
                        ? height_over(move->to, first.plane) == height_over(first.from, first.plane)
                        : move->plane == first.plane;
  return flat ? move : nullptr;
}

/// Takes strokes from `next` on, for as long as they are moves in one plane.
DxfPolyline take_polyline(const CadWire& wire, std::size_t& next) {
  const bool from_start = next == 0;
  const Move& first = std::get<Move>(wire.strokes[next]);
  DxfPolyline polyline{plane_of(first), {}};
  const auto add_vertex = [&](const Place& place) {
    polyline.vertices.push_back({in_own_axes(in_plane(place, first.plane), first.plane)});
  };
  add_vertex(first.from);
  for (; next < wire.strokes.size(); ++next) {
    const Move* move = move_beside(first, wire.strokes[next]);
    if (move == nullptr) break;
    const int parts = std::abs(move->sweep) > most_bulge_sweep ? 2 : 1;
    for (int k = 1; k <= parts; ++k) {
      polyline.vertices.back().bulge = std::tan(move->sweep / (4 * parts));
      add_vertex(move->at(static_cast<double>(k) / parts));
    }
  }
  polyline.closed = wire.closed && from_start && next == wire.strokes.size();
  if (polyline.closed) polyline.vertices.pop_back();
  return polyline;
}

/// Inkscape draws only cubics, and only if their inner knots are all single or all double. This is
/// such a spline of the same shape, for degrees up to 3.
Spline as_plain_cubic(const Spline& spline) {
  const std::span inner =
      std::span(spline.knots()).subspan(knots_of(spline).degree + 1, knots_of(spline).spans() - 1);
  const bool single = std::ranges::adjacent_find(inner) == inner.end();
  if (spline.degree() > 3 || (spline.degree() == 3 && single)) return spline;
  // On double knots the control points are the inner ones of the Bézier pieces.
  const Points& own = spline.control_points();
  std::vector<double> knots(4, spline.start());
  Points controls;
  controls.push_back(own[0]);
  for (const BezierPiece& piece : spline.bezier_pieces()) {
    const Bezier cubic = elevate(bezier_of(piece), 4);
    controls.push_back(cubic[1].span());
    controls.push_back(cubic[2].span());
    knots.insert(knots.end(), 2, piece.end);
  }
  controls.push_back(own[own.size() - 1]);
  knots.insert(knots.end(), 2, spline.end());
  return {3, std::move(knots), std::move(controls)};
}

}  // namespace

std::vector<DxfEntity> dxf_entities(const CadWire& wire) {
  std::vector<DxfEntity> entities;
  for (std::size_t next = 0; next < wire.strokes.size();) {
    const auto* move = std::get_if<Move>(&wire.strokes[next]);
    if (move == nullptr) {
      entities.emplace_back(cad_curve(as_plain_cubic(std::get<Spline>(wire.strokes[next++]))));
    } else if (wire.strokes.size() == 1 && move->from == move->to) {
      return {DxfCircle{plane_of(*move), in_own_axes(move->centre, move->plane), move->radius()}};
    } else if (move_beside(*move, *move) != nullptr) {
      entities.emplace_back(take_polyline(wire, next));
    } else {
      entities.emplace_back(DxfLine{move->from, move->to});
      ++next;
    }
  }
  return entities;
}

}  // namespace batten
