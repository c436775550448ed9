// The entity SPLINE: a rational B-spline of any degree, or only the points that it goes through.
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "read/dxf/shapes.hpp"

namespace batten::dxf {
namespace {

/// AutoCAD's own limit.
constexpr int highest_degree = 25;
constexpr unsigned loop_flag = 1;
/// Each sweep at least halves the error of the tangents, so this many reach the last bit.
constexpr int tangent_sweeps = 60;
/// The ends of a loop may be this share of its control polygon apart, through rounding.
constexpr double seam_rounding = 1e-5;

struct SplineGroups {
  std::vector<double> knots;
  std::vector<double> weights;
  std::vector<Vec> controls;
  std::vector<Vec> through;
};

SplineGroups groups_of(const Record& entity) {
  SplineGroups spline;
  for (const Group& group : entity.groups) {
    // A helix is a spline, followed by groups of its own that have the same codes.
    if (group.code == 100 && group.value == "AcDbHelix") break;
    if (group.code == 40) spline.knots.push_back(group.number());
    if (group.code == 41) spline.weights.push_back(group.number());
    if (group.code < 10 || group.code > 31 || group.code % 10 > 1) continue;
    std::vector<Vec>& points = group.code % 10 == 0 ? spline.controls : spline.through;
    const auto axis = static_cast<std::size_t>(group.code / 10 - 1);
    if (axis == 0) points.push_back(xyz(0, 0));
    if (!points.empty()) points.back()[axis] = group.number();
  }
  return spline;
}

/// The cubic that CAD programs draw through fit points: C2, with chords for parameters, and with
/// no curvature at an end that is given no tangent.
std::vector<Bezier> pieces_through(std::vector<Vec> points, const Record& entity) {
  const bool closed = entity.has_flag(loop_flag);
  if (closed) points.push_back(points.front());
  const auto repeats =
      std::ranges::unique(points, [](const Vec& p, const Vec& q) { return distance(p, q) == 0; });
  points.erase(repeats.begin(), repeats.end());
  const std::size_t last = points.size() - 1;
  if (last == 0) return {{points[0], points[0]}};
  const auto chord = [&](std::size_t i) { return distance(points[i], points[i + 1]); };
  const auto slope = [&](std::size_t i) { return unit(points[i + 1] - points[i]); };
  std::vector<Vec> tangents(points.size(), xyz(0, 0));
  const auto between = [&](std::size_t before, std::size_t after) {
    return 0.5 * lerp(3 * slope(before) - tangents[before], 3 * slope(after) - tangents[after + 1],
                      chord(before) / (chord(before) + chord(after)));
  };
  const auto at_end = [&](const Vec& given, std::size_t piece, std::size_t neighbour) {
    if (closed) return between(last - 1, 0);
    return norm(given) > 0 ? unit(given) : 0.5 * (3 * slope(piece) - tangents[neighbour]);
  };
  const Vec leaving = entity.point(12);
  const Vec arriving = entity.point(13);
  for (int sweep = 0; sweep < tangent_sweeps; ++sweep) {
    tangents[0] = at_end(leaving, 0, 1);
    for (std::size_t i = 1; i < last; ++i) tangents[i] = between(i - 1, i);
    tangents[last] = at_end(arriving, last - 1, last - 1);
  }
  std::vector<Bezier> pieces;
  for (std::size_t i = 0; i < last; ++i) {
    pieces.push_back({points[i], points[i] + chord(i) / 3 * tangents[i],
                      points[i + 1] - chord(i) / 3 * tangents[i + 1], points[i + 1]});
  }
  return pieces;
}

void check_spline(const SplineGroups& spline, int degree, const Group& head) {
  if (degree < 1 || degree > highest_degree)
    head.fail(fmt::format("a SPLINE has degree {}; it must be 1 to {}", degree, highest_degree));
  const std::size_t count = spline.controls.size();
  const auto order = static_cast<std::size_t>(degree) + 1;
  if (count < order || spline.knots.size() != count + order) {
    head.fail(fmt::format("a SPLINE of degree {} cannot have {} control points and {} knots",
                          degree, count, spline.knots.size()));
  }
  if (!std::ranges::is_sorted(spline.knots) || spline.knots[order - 1] == spline.knots[count])
    head.fail("the knots of a SPLINE do not rise");
  if (!spline.weights.empty() &&
      (spline.weights.size() != count || std::ranges::min(spline.weights) <= 0))
    head.fail("a SPLINE must have a positive weight for each control point, or none");
}

/// The Bézier form of the span whose control points are `points`, and whose knots are the `degree`
/// on either side of it. Each pass inserts one of its ends once more (Boehm 1980).
Bezier bezier_form(Bezier points, std::span<const double> knots) {
  const std::size_t degree = points.size() - 1;
  const double from = knots[degree - 1];
  const double to = knots[degree];
  for (std::size_t pass = 1; pass < degree; ++pass) {
    for (std::size_t k = 0; k + pass < degree; ++k) {
      const double low = knots[k + pass - 1];
      points[k] = lerp(points[k], points[k + 1], (from - low) / (knots[degree + k] - low));
    }
  }
  for (std::size_t pass = 1; pass < degree; ++pass) {
    for (std::size_t k = degree; k > pass; --k)
      points[k] =
          lerp(points[k], points[k - 1], 1 - (to - from) / (knots[degree + k - pass] - from));
  }
  return points;
}

/// With weights, the points of the pieces are homogeneous.
std::vector<Bezier> pieces_of(SplineGroups spline, std::size_t degree) {
  for (std::size_t i = 0; i < spline.weights.size(); ++i) {
    const Vec p = spline.weights[i] * spline.controls[i];
    spline.controls[i] = Vec(std::array{p[0], p[1], p[2], spline.weights[i]});
  }
  std::vector<Bezier> pieces;
  for (std::size_t span = 0; span + degree < spline.controls.size(); ++span) {
    if (spline.knots[span + degree] == spline.knots[span + degree + 1]) continue;
    const auto own = std::span(spline.controls).subspan(span, degree + 1);
    pieces.push_back(bezier_form({own.begin(), own.end()},
                                 std::span(spline.knots).subspan(span + 1, 2 * degree)));
  }
  return pieces;
}

}  // namespace

std::size_t draw_spline(const Record& entity, const Placement& placement, std::string_view name,
                        Drawing& drawing) {
  SplineGroups spline = groups_of(entity);
  std::vector<Bezier> pieces;
  if (spline.controls.empty() && !spline.through.empty()) {
    drawing.note("a SPLINE has fit points alone, and is taken as the natural cubic through them");
    pieces = pieces_through(std::move(spline.through), entity);
    for (Bezier& piece : pieces) std::ranges::transform(piece, piece.begin(), placement);
  } else {
    const int degree = entity.integer(71, 3);
    check_spline(spline, degree, entity.head);
    std::ranges::transform(spline.controls, spline.controls.begin(), placement);
    pieces = pieces_of(std::move(spline), static_cast<std::size_t>(degree));
  }
  const Vec start = projected(pieces.front().front());
  drawing.start_path(name, start);
  double size = 0;
  for (const Bezier& piece : pieces) {
    for (const Vec& point : piece) size = std::max(size, distance(projected(point), start));
    if (piece.size() == 2) {
      drawing.line_to(projected(piece.back()));
    } else {
      drawing.follow(piece);
    }
  }
  if (entity.has_flag(loop_flag) &&
      distance(projected(pieces.back().back()), start) > seam_rounding * size) {
    drawing.note("a SPLINE is marked closed, but its control points leave it open; it stays so");
  }
  return pieces.size();
}

}  // namespace batten::dxf
