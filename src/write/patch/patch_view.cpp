// What the report's script needs to draw a patch: a mesh with normals, errors and lines of knots.
#include <algorithm>

#include "patch/neighbours.hpp"
#include "points/bounds.hpp"
#include "write/output.hpp"
#include "write/patch/patch_mesh.hpp"

namespace batten {
namespace freeform {
namespace {

/// The script draws a mesh of this many lines each way in a few hundredths of a second.
constexpr std::size_t view_side = 110;

void append_member(std::string& text, std::string_view key, std::span<const double> values,
                   int digits) {
  append(text, "{}\"{}\":[", text.empty() ? "" : ",", key);
  for (std::size_t i = 0; i < values.size(); ++i)
    append(text, "{}{:.{}g}", i > 0 ? "," : "", std::isfinite(values[i]) ? values[i] : 0, digits);
  text += ']';
}

/// Each vertex shows the worst of the rows that are nearest to it, or else the row nearest to it.
/// An error is positive if the point is on the side of the normal.
std::vector<double> vertex_errors(const PatchResult& result, const Points& data,
                                  const Points& vertices) {
  std::vector<Xyz> feet;
  std::vector<double> errors;
  std::vector<bool> outlier(data.size());
  for (const std::size_t row : result.report.outliers) {
    if (row < outlier.size()) outlier[row] = true;
  }
  for (std::size_t row = 0; row < data.size(); ++row) {
    if (outlier[row]) continue;
    const std::span<const double> place = result.parameters[row];
    feet.push_back(xyz(result.patch(place[0], place[1])));
    const Xyz miss = xyz(data[row]) - feet.back();
    errors.push_back(
        std::copysign(norm(miss), dot(miss, xyz(result.patch.normal(place[0], place[1])))));
  }
  if (feet.empty() || vertices.empty()) return {};
  std::vector<Xyz> corners;
  std::vector<double> shown;
  const Neighbours rows(feet);
  for (std::size_t k = 0; k < vertices.size(); ++k)
    shown.push_back(errors[rows.nearest(corners.emplace_back(xyz(vertices[k])), 1)[0]]);
  const Neighbours near(corners);
  for (std::size_t i = 0; i < feet.size(); ++i) {
    double& worst = shown[near.nearest(feet[i], 1)[0]];
    if (std::abs(errors[i]) > std::abs(worst)) worst = errors[i];
  }
  return shown;
}

}  // namespace
}  // namespace freeform

std::string patch_view_members(const PatchResult& result, const Points* data) {
  using namespace freeform;
  const Patch& patch = result.patch;
  const PatchMesh mesh = display_mesh(patch, view_side);
  std::vector<Xyz> points;
  Indices all;
  for (std::size_t k = 0; k < mesh.vertices.size(); ++k) {
    points.push_back(xyz(mesh.vertices[k]));
    all.push_back(k);
  }
  // In its principal axes, a shape is first seen from its broadest side.
  const Spread spread = spread_of(points, all);
  std::vector<double> positions;
  std::vector<double> normals;
  std::vector<double> on_knots;
  for (const std::size_t k : all) {
    const std::span<const double> place = mesh.places[k];
    const Xyz normal = xyz(patch.normal(place[0], place[1]));
    for (const Xyz& axis : spread.axes) {
      positions.push_back(dot(points[k] - spread.centre, axis));
      normals.push_back(dot(normal, axis));
    }
    for (std::size_t a = 0; a < 2; ++a) {
      const auto knot = std::ranges::find(patch.knots()[a], place[a]);
      on_knots.push_back(knot == patch.knots()[a].end()
                             ? 0
                             : static_cast<double>(knot - patch.knots()[a].begin() + 1));
    }
  }
  std::vector<double> corners;
  for (const Triangle& t : mesh.triangles)
    corners.insert(corners.end(), {real(t[0]), real(t[1]), real(t[2])});
  std::string text;
  append_member(text, "positions", positions, 5);
  append_member(text, "normals", normals, 3);
  append_member(text, "onKnots", on_knots, 9);
  append_member(text, "corners", corners, 9);
  const bool measured = data != nullptr && data->size() == result.parameters.size();
  append_member(text, "errors",
                measured ? vertex_errors(result, *data, mesh.vertices) : std::vector<double>(), 3);
  return text;
}

}  // namespace batten
