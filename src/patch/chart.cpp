// The chart of a mesh or a cloud.
#include "patch/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include <batten/error.hpp>

#include "patch/flatten.hpp"
#include "patch/neighbours.hpp"
#include "patch/outline.hpp"
#include "patch/tears.hpp"
#include "support/parallel.hpp"
#include "support/strings.hpp"

namespace batten::freeform {
namespace {

/// A shape is all but closed if the square of its outline is less than this share of its area, as
/// for a sphere without a cap of 23 degrees. A hemisphere has 6.3.
constexpr double least_opening = 0.5;
/// A hole is small, and is bridged, if it spans less than this share of the area.
constexpr double small_hole = 0.04;
/// The second end of a tube is at least this share as long as the first.
constexpr double least_end = 0.05;
constexpr double least_unasked_end = 0.2;
/// In a cloud, a rim of fewer steps than this is only a gap between the points.
constexpr double least_hole_steps = 25;
/// A shape with two long rims is a tube if it has this many times the area of a flat ring with
/// them.
constexpr double tube_excess = 2.5;
/// A row lies apart if it is this many times as far from a vertex as the longest edge there.
constexpr double apart_factor = 2;

double spanned_area(const Web& web, const Indices& rim) {
  Xyz sum;
  for (std::size_t k = 2; k < rim.size(); ++k) sum += web.area({rim[0], rim[k - 1], rim[k]});
  return norm(sum) / 2;
}

/// Throws Infeasible unless the rims are those of a tube, if `closed`, or else of a sheet.
void check_rims(const Web& web, bool closed) {
  const double area = web.area();
  const double outline = web.rims.empty() ? 0 : web.length(web.rims[0]);
  const double second = web.rims.size() < 2 ? 0 : web.length(web.rims[1]);
  if (closed && second > least_end * outline) return;
  // Unless a tube is asked for, a short second rim is taken for a hole.
  const double flat_ring = (outline * outline - second * second) / (4 * std::numbers::pi);
  if (second > least_unasked_end * outline && area > tube_excess * flat_ring &&
      spanned_area(web, web.rims[1]) > small_hole * spanned_area(web, web.rims[0]))
    throw Infeasible("the shape is a tube, with two open ends; fit it as closed (--closed)");
  if (outline * outline < least_opening * area) {
    throw Infeasible(
        "the shape is closed all round, or nearly, as a sphere is, and a patch covers only a sheet "
        "or a tube; cut it into such parts");
  }
  if (closed)
    throw Infeasible("a tube has two open ends, and this shape has one edge; it is not closed");
}

/// Lists the outline and the large holes of a sheet in the chart, and tells of the other holes.
void sort_rims(const Web& web, Chart& chart) {
  const double area = web.area();
  std::size_t bridged = 0;
  if (!chart.closed) chart.rims.push_back(web.rims[0]);
  for (const Indices& rim : std::span(web.rims).subspan(chart.closed ? 2 : 1)) {
    if (web.length(rim) < least_hole_steps * web.raggedness) continue;
    if (!chart.closed && spanned_area(web, rim) > small_hole * area) {
      chart.rims.push_back(rim);
    } else {
      ++bridged;
    }
  }
  if (bridged > 0) chart.notes.push_back(fmt::format("bridged {}", counted(bridged, "hole")));
}

/// Fills all but the first `kept` rims with a fan of triangles.
void fill_holes(Web& web, std::size_t kept) {
  for (; web.rims.size() > kept; web.rims.pop_back()) {
    const Indices& rim = web.rims.back();
    for (std::size_t k = 0; k < rim.size(); ++k)
      web.triangles.push_back({rim[(k + 1) % rim.size()], rim[k], web.points.size()});
    web.points.push_back(spread_of(web.points, rim).centre);
  }
}

Web web_of(std::span<const Xyz> points, std::span<const Triangle> triangles, double tolerance,
           const std::vector<bool>& left_out, std::vector<std::string>& notes) {
  // A mesh has about twice as many triangles as vertices. A finer one is thinned as a cloud is.
  if (!triangles.empty() && triangles.size() <= 4 * max_chart_vertices) {
    if (std::optional<Web> web = web_of_mesh(points, triangles)) return std::move(*web);
    notes.emplace_back("the triangles do not join into a surface, so only their points were used");
  }
  Indices rows;
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (!left_out[row]) rows.push_back(row);
  }
  return web_of_cloud(points, std::move(rows), tolerance);
}

/// The places of a sheet. It keeps its `chart.rims` unless it has four corners and no hole.
std::vector<Uv> lay_out_sheet(const Web& web, double tolerance, Chart& chart) {
  std::vector<Uv> places = flatten_freely(web);
  Polygon outline;
  for (const std::size_t vertex : web.rims[0]) outline.push_back(places[vertex]);
  const auto corners = four_corners(outline, std::max(tolerance, web.raggedness));
  if (corners && chart.rims.size() == 1) {
    chart.rims.clear();
    return flatten_to_square(web, *corners);
  }
  fit_to_square(outline, 2 * trim_margin, places);
  return places;
}

/// The lines of the net follow the sections, and so carry the shape across the notches between
/// them.
std::vector<Uv> lay_out_ragged(const Web& web, const Ragged& ragged, Chart& chart) {
  std::vector<Uv> places;
  for (const std::size_t row : web.rows) places.push_back(ragged.places[row]);
  Polygon outline;
  for (const std::size_t vertex : web.rims[0]) outline.push_back(places[vertex]);
  chart.rims[0] = without_notches(outline);
  for (std::size_t& position : chart.rims[0]) position = web.rims[0][position];
  stretch_to_square(2 * trim_margin, places);
  return places;
}

void find_owners(std::span<const Xyz> points, const Web& web, const PatchOptions& options,
                 double tolerance, Chart& chart, std::vector<bool>& left_out) {
  const Neighbours neighbours(std::span(web.points).first(web.rows.size()));
  chart.owners.resize(points.size());
  for_each_block(points.size(), options.threads, [&](std::size_t first, std::size_t last) {
    for (std::size_t row = first; row < last; ++row)
      chart.owners[row] = neighbours.nearest(points[row], 1)[0];
  });
  std::vector<double> reach(web.rows.size(), 2 * web.raggedness);
  for (const auto& [a, b] : chart.edges) {
    for (const std::size_t end : {a, b})
      reach[end] = std::max(reach[end], norm(web.points[a] - web.points[b]));
  }
  for (std::size_t row = 0; row < points.size(); ++row) {
    const std::size_t owner = chart.owners[row];
    if (norm(points[row] - web.points[owner]) <= apart_factor * reach[owner] + tolerance) continue;
    if (!options.robust) {
      throw Infeasible(fmt::format(
          "row {} lies apart from the surface that the others form; remove such points, or let a "
          "robust fit (--robust) leave them out",
          row + 1));
    }
    left_out[row] = true;
  }
}

}  // namespace

Chart make_chart(std::span<const Xyz> points, const PatchOptions& options, double tolerance,
                 std::vector<bool>& left_out) {
  const Ragged ragged = ragged_sections(points, options);
  const std::vector<Triangle>& stitched = ragged.triangles;
  if (!options.sections.empty() && stitched.empty())
    return chart_of_sections(points, options, tolerance);
  Chart chart{.closed = options.closed.value_or(false)};
  Web web = web_of(points, stitched.empty() ? options.triangles : stitched, tolerance, left_out,
                   chart.notes);
  chart.raggedness = web.raggedness;
  check_rims(web, chart.closed);
  sort_rims(web, chart);

  for (const std::size_t row : web.rows) chart.vertices.push_back({row, {}});
  const std::size_t unfilled = web.triangles.size();
  fill_holes(web, chart.closed ? 2 : 1);
  // Ragged sections keep their own places only if they came through as a mesh with no hole.
  chart.zigzags = !stitched.empty() && web.raggedness == 0 && web.triangles.size() == unfilled;
  const std::vector<Uv> places = [&] {
    if (chart.closed) return flatten_tube(web);
    return chart.zigzags ? lay_out_ragged(web, ragged, chart)
                         : lay_out_sheet(web, tolerance, chart);
  }();
  for (std::size_t i = 0; i < chart.vertices.size(); ++i) chart.vertices[i].place = places[i];
  for (const Indices& rim : web.rims) {
    for (const std::size_t i : rim) {
      for (std::size_t axis = chart.closed ? 1 : 0; axis < 2; ++axis)
        chart.vertices[i].pinned[axis] = places[i][axis] == 0 || places[i][axis] == 1;
    }
  }
  join_vertices(points, std::span(web.triangles).first(unfilled), tolerance, chart);
  if (chart.raggedness > 0) doubt_tears(web, unfilled, chart);
  find_owners(points, web, options, tolerance, chart, left_out);
  chart.triangles = std::move(web.triangles);
  return chart;
}

}  // namespace batten::freeform
