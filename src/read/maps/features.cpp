#include "read/maps/features.hpp"

#include <cmath>
#include <utility>

#include "points/bounds.hpp"

namespace batten {

void Features::add_path(std::string_view name, const std::vector<Vec>& positions, bool is_ring) {
  if (positions.empty()) return;
  has_paths_ = true;
  drawing_.start_path(name, positions.front());
  for (std::size_t i = 1; i < positions.size(); ++i) drawing_.line_to(positions[i]);
  if (is_ring) drawing_.close_path();
}

void Features::add_point(std::string_view kind, const Vec& position) {
  points_.push_back(position.span());
  point_kind_ = kind;
}

Dataset Features::finish() && {
  if (has_paths_ || points_.size() < 2) {
    for (std::size_t i = 0; i < points_.size(); ++i) drawing_.skip(point_kind_);
    return std::move(drawing_).finish("lines or polygons");
  }
  drawing_.start_path("", Vec(points_[0]));
  for (std::size_t i = 1; i < points_.size(); ++i) drawing_.line_to(Vec(points_[i]));
  Dataset dataset = std::move(drawing_).finish("lines, polygons or distinct points");
  dataset.traces.front().polyline = false;
  return dataset;
}

void mark_geographic(Dataset& dataset) {
  for (const Trace& trace : dataset.traces) {
    const Bounds bounds = bounds_of(trace.points);
    if (bounds.low[0] < -360 || bounds.high[0] > 360 || bounds.low[1] < -90 || bounds.high[1] > 90)
      return;
  }
  dataset.latitude_axis = 1;
}

}  // namespace batten
