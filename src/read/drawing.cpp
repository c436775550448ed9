#include "read/drawing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>

#include "points/bounds.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

constexpr double default_flatness = 1e-4;
/// No segment of an arc sweeps more than this, in radians, so that none looks like a corner.
constexpr double widest_step = 0.1;
constexpr std::size_t most_kinds_listed = 12;

bool never_moves(const Trace& trace) { return bounds_of(trace.points).diagonal() == 0; }

Points without_z(const Points& points) {
  Points plane(2);
  for (std::size_t row = 0; row < points.size(); ++row) plane.push_back(points[row].first(2));
  return plane;
}

}  // namespace

void Drawing::reserve(double points) const {
  if (!(static_cast<double>(points_) + points <= max_drawing_points)) {
    throw InvalidInput(fmt::format(
        "the paths need more than the limit of {} points at this tolerance", max_drawing_points));
  }
}

double Drawing::flatness_for(double size) const {
  if (!std::isfinite(size)) throw InvalidInput("a coordinate is too large");
  return std::max(flatness_.value_or(default_flatness * size), 1e-300);
}

void Drawing::start_path(std::string_view name, const Vec& point) {
  dataset_.traces.push_back({.name = std::string(name), .polyline = true});
  line_to(point);
}

void Drawing::line_to(const Vec& point) {
  if (!std::isfinite(norm(point))) throw InvalidInput("a coordinate is too large");
  reserve(1);
  ++points_;
  dataset_.traces.back().points.push_back(point.span());
}

void Drawing::arc_to(const Arc& arc, const Vec& end) {
  // A chord over the angle h lies within h^2 / 8 times the largest radius of the arc.
  const double radius = std::hypot(norm(arc.u), norm(arc.v));
  const double size = radius * std::min(std::abs(arc.sweep), 1.0);
  const double step = std::min(widest_step, std::sqrt(8 * flatness_for(size) / radius));
  const double steps = size > 0 ? std::ceil(std::abs(arc.sweep) / step) : 1;
  reserve(steps);
  for (std::size_t i = 1; i < static_cast<std::size_t>(steps); ++i) {
    const double share = static_cast<double>(i) / steps;
    const double a = share * arc.sweep;
    line_to(arc.centre + std::cos(a) * arc.u + std::sin(a) * arc.v + share * arc.rise);
  }
  line_to(end);
  dataset_.traces.back().flattened = true;
}

void Drawing::follow(const Bezier& curve) {
  double size = 0;
  for (const Vec& point : curve) size += distance(point, curve.front());
  const double flatness = flatness_for(size);
  reserve(std::sqrt(size / flatness));
  for (const FlatPoint& flat : flatten(curve, flatness)) line_to(flat.point);
  dataset_.traces.back().flattened = true;
}

Dataset Drawing::finish(std::string_view wanted) && {
  std::vector<Trace>& traces = dataset_.traces;
  if (const std::size_t still = std::erase_if(traces, never_moves); still > 0) {
    skipped_["path of one point"] = still;
  }
  std::vector<std::string> kinds;
  for (const auto& [what, count] : skipped_) {
    if (kinds.size() < most_kinds_listed)
      kinds.push_back(fmt::format("{} {}", count, in_quotes(what)));
  }
  const std::string skipped = fmt::format("skipped {}", fmt::join(kinds, ", "));
  if (traces.empty()) {
    throw InvalidInput(
        fmt::format("there are no {}{}", wanted, kinds.empty() ? "" : "; " + skipped));
  }
  if (!kinds.empty()) dataset_.notes.push_back(skipped);
  const bool planar = std::ranges::all_of(traces, [](const Trace& trace) {
    const Bounds bounds = bounds_of(trace.points);
    return bounds.low[2] == 0 && bounds.high[2] == 0;
  });
  for (Trace& trace : traces) {
    if (planar) trace.points = without_z(trace.points);
  }
  return std::move(dataset_);
}

}  // namespace batten
