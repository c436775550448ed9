// Points of the splines as CSV.
#include "spline/bezier.hpp"
#include "spline/geometry.hpp"
#include "write/geometry.hpp"
#include "write/log_graph.hpp"
#include "write/mesh.hpp"
#include "write/patch/patch_mesh.hpp"
#include "write/table.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// How many times wider than high the graph of a function is drawn for flattening. The distance to
/// a chord is then all but upright, as the error of a function is.
constexpr double graph_stretch = 1e6;

/// Arcs become cubics first, for this share of the allowance.
constexpr double cubics_share = 0.1;

Points flattened(const Spline& curve, bool is_graph, double allowance) {
  Points points;
  points.push_back(curve.control_points()[0]);
  for (const BezierPiece& piece : curve.bezier_pieces()) {
    Bezier bezier = bezier_of(piece);
    double height = allowance;
    for (const Vec& point : bezier) height = std::max(height, std::abs(point[1] - bezier[0][1]));
    for (std::size_t k = 0; is_graph && k < bezier.size(); ++k)
      bezier[k][0] = graph_stretch * height * static_cast<double>(k);
    for (FlatPoint flat : flatten(bezier, allowance)) {
      if (is_graph) flat.point[0] = std::lerp(piece.start, piece.end, flat.share);
      points.push_back(flat.point.span());
    }
  }
  return points;
}

}  // namespace

std::string write_csv(const Document& document, const WriteOptions& options) {
  std::vector<Points> tables;
  for (const FitResult& result : document.splines) {
    const Spline& spline = result.spline;
    if (spline.log_axes() != LogAxes::none) {
      tables.push_back(options.samples ? graph_at(spline, spline.even_parameters(*options.samples))
                                       : flattened_graph(spline, allowance_for(result, options)));
      continue;
    }
    if (options.samples) {
      tables.push_back(as_curve(spline).evaluate(spline.even_parameters(*options.samples)));
      continue;
    }
    if (result.path) {
      const double allowance = allowance_for(result, options);
      tables.push_back(flattened(result.path->to_spline(cubics_share * allowance), false,
                                 (1 - cubics_share) * allowance));
      continue;
    }
    for (const Spline& curve : drawable_curves(result, max_dimension, "CSV")) {
      tables.push_back(
          flattened(curve, spline.kind() == Kind::function, allowance_for(result, options)));
    }
  }
  for (const SurfaceResult& result : document.surfaces)
    tables.push_back(mesh_of(result, options).vertices);
  for (const PatchResult& result : document.patches)
    tables.push_back(mesh_of(result, options).vertices);
  return table_text(axis_names(tables.front().dimension()), tables);
}

}  // namespace batten
