#include "write/patch/cad_face.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

#include "patch/space.hpp"
#include "points/bounds.hpp"

namespace batten {
namespace {

using freeform::Xyz;
using freeform::xyz;

/// How near an edge in space keeps to the surface, as a share of the size of the patch.
constexpr double edge_precision = 1e-7;
/// A span of a trim is halved at most so often, which only a crease in the surface calls for.
constexpr int most_halvings = 12;

Point3 point_of(const Xyz& p) { return {p.x, p.y, p.z}; }

CadSurface surface_of(const Patch& patch, std::string_view name) {
  CadSurface surface{name, patch.degree(), {}, patch.controls(), {}};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::vector<double>& knots = patch.knots()[axis];
    for (std::size_t i = 1; i < surface.controls[axis]; ++i) {
      if (knots[i] == knots[i + static_cast<std::size_t>(patch.degree()[axis])])
        throw Infeasible("CAD formats hold only patches with no jump");
    }
    surface.knots[axis] = cad_knots(knots);
  }
  // The two sides of a seam are the same to the last bit.
  const auto [nu, nv] = surface.controls;
  for (std::size_t k = 0; k < nu * nv; ++k) {
    const std::size_t i = patch.closed()[0] ? k / nv % (nu - 1) : k / nv;
    const std::size_t j = patch.closed()[1] ? k % nv % (nv - 1) : k % nv;
    surface.points.push_back(point_of(xyz(patch.control_points()[i * nv + j])));
  }
  return surface;
}

/// The edge that runs along `axis`, at the start or the end of the other one.
CadEdge side_of(const CadSurface& surface, std::size_t axis, bool at_end) {
  const std::size_t line = at_end ? surface.controls[1 - axis] - 1 : 0;
  const std::size_t columns = surface.controls[1];
  const double length = surface.knots[axis].back();
  CadEdge edge{{surface.degree[axis], surface.knots[axis], {}, false, false},
               {1, {0, 0, length, length}, {{}, {}}, false, true},
               at_end == (axis == 1)};
  for (std::size_t k = 0; k < surface.controls[axis]; ++k)
    edge.in_space.points.push_back(
        surface.points[axis == 0 ? k * columns + line : line * columns + k]);
  edge.in_space.closed = edge.in_space.points.front() == edge.in_space.points.back();
  for (Point3& end : edge.on_surface.points)
    end[1 - axis] = at_end ? surface.knots[1 - axis].back() : 0;
  edge.on_surface.points[1][axis] = length;
  return edge;
}

/// The knot nearest to the middle. A new one could fall within rounding of another, and CAD
/// programs fail on such a sliver.
double place_to_halve(const Spline& trim) {
  const double middle = (trim.start() + trim.end()) / 2;
  const double knot =
      std::ranges::min(trim.knots(), {}, [&](double t) { return std::abs(t - middle); });
  return knot > trim.start() && knot < trim.end() ? knot : middle;
}

/// A clamped trim as open curves: between its corners, or in two halves if it has none.
std::vector<Spline> pieces_of(Spline trim) {
  std::vector<double> cuts = trim.corners();
  std::erase_if(cuts, [&](double t) { return t <= trim.start() || t >= trim.end(); });
  if (cuts.empty()) {
    cuts.push_back(place_to_halve(trim));
    trim = trim.insert_knot(
        cuts[0], trim.degree() - static_cast<int>(std::ranges::count(trim.knots(), cuts[0])));
  }
  cuts.push_back(trim.end());
  const std::vector<double>& all = trim.knots();
  const auto order = static_cast<std::size_t>(trim.degree()) + 1;
  std::vector<Spline> pieces;
  double from = trim.start();
  for (const double to : cuts) {
    const auto inner = std::ranges::upper_bound(all, from);
    std::vector<double> knots(order, from);
    knots.insert(knots.end(), inner, std::ranges::lower_bound(all, to));
    Points controls;
    const std::size_t first = static_cast<std::size_t>(inner - all.begin()) - order;
    for (std::size_t k = 0; k < knots.size(); ++k)
      controls.push_back(trim.control_points()[first + k]);
    knots.insert(knots.end(), order, to);
    pieces.emplace_back(trim.degree(), std::move(knots), std::move(controls));
    from = to;
  }
  return pieces;
}

/// The image of a piece of a trim, as cubics that match its points and derivatives at their ends.
class Image {
 public:
  Image(const Patch& patch, const Spline& piece, double precision)
      : patch_(patch), piece_(piece), precision_(precision) {
    curve.knots.assign(4, piece.start());
    curve.points.push_back(point_of(at(piece.start())));
    for (const BezierPiece& span : piece.bezier_pieces())
      follow(span.start, span.end, most_halvings);
    curve.knots.insert(curve.knots.end(), 2, piece.end());
    curve.points.push_back(point_of(at(piece.end())));
  }

  CadCurve curve{3, {}, {}, false, false};

 private:
  [[nodiscard]] Xyz at(double t, int du = 0, int dv = 0) const {
    const std::vector<double> place = piece_(t);
    return xyz(patch_(place[0], place[1], du, dv));
  }

  [[nodiscard]] Xyz velocity(double t) const {
    const std::vector<double> rate = piece_(t, 1);
    return rate[0] * at(t, 1, 0) + rate[1] * at(t, 0, 1);
  }

  void follow(double from, double to, int halvings) {
    const double third = (to - from) / 3;
    const std::array cubic{at(from), at(from) + third * velocity(from),
                           at(to) - third * velocity(to), at(to)};
    const bool near = std::ranges::all_of(std::array{0.25, 0.5, 0.75}, [&](double s) {
      const double r = 1 - s;
      const Xyz point =
          r * r * (r * cubic[0] + 3 * s * cubic[1]) + s * s * (3 * r * cubic[2] + s * cubic[3]);
      return norm(point - at(std::lerp(from, to, s))) <= precision_;
    });
    if (!near && halvings > 0) {
      follow(from, (from + to) / 2, halvings - 1);
      follow((from + to) / 2, to, halvings - 1);
      return;
    }
    curve.points.insert(curve.points.end(), {point_of(cubic[1]), point_of(cubic[2])});
    curve.knots.insert(curve.knots.end(), 2, to);
  }

  const Patch& patch_;
  const Spline& piece_;
  double precision_;
};

std::vector<CadEdge> loop_of(const Patch& patch, const CadSurface& surface, const Spline& trim) {
  const double precision = edge_precision * bounds_of(patch.control_points()).diagonal();
  std::vector<CadEdge> loop;
  for (const Spline& piece : pieces_of(trim.clamped())) {
    CadEdge edge{Image(patch, piece, precision).curve, {piece.degree(), {}, {}, false, true}};
    edge.in_space.knots = cad_knots(edge.in_space.knots);
    const double scale = edge.in_space.knots.back() / (piece.end() - piece.start());
    for (const double knot : piece.knots())
      edge.on_surface.knots.push_back(scale * (knot - piece.start()));
    for (std::size_t k = 0; k < piece.control_points().size(); ++k) {
      Point3& place = edge.on_surface.points.emplace_back();
      for (std::size_t a = 0; a < 2; ++a) {
        const auto [low, high] = patch.range(a);
        place[a] = (piece.control_points()[k][a] - low) / (high - low) * surface.knots[a].back();
      }
    }
    loop.push_back(std::move(edge));
  }
  for (std::size_t k = 0; k < loop.size(); ++k)
    loop[k].in_space.points.back() = loop[(k + 1) % loop.size()].in_space.points.front();
  return loop;
}

}  // namespace

CadFace cad_face(const PatchResult& result) {
  const Patch patch = result.patch.clamped();
  CadFace face{surface_of(patch, result.name), {}, !patch.trims().empty()};
  for (const Spline& trim : patch.trims()) face.loops.push_back(loop_of(patch, face.surface, trim));
  if (face.trimmed) return face;
  std::vector loop{side_of(face.surface, 0, false), side_of(face.surface, 1, true),
                   side_of(face.surface, 0, true), side_of(face.surface, 1, false)};
  if (patch.closed()[1]) loop[2].twin = 0;
  if (patch.closed()[0]) loop[3].twin = 1;
  face.loops.push_back(std::move(loop));
  return face;
}

}  // namespace batten
