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
/// Each halving divides the error of a chord by 4. This ends it where rounding is larger.
constexpr int most_rational_halvings = 20;
/// Turning a plane in space leaves a z of up to this share of the other coordinates.
constexpr double z_rounding = 1e-12;

}  // namespace

bool never_moves(const Trace& path) { return bounds_of(path.points).diagonal() == 0; }

bool lies_flat(const Trace& path) {
  const Bounds bounds = bounds_of(path.points);
  return std::max(-bounds.low[2], bounds.high[2]) <= z_rounding * bounds.magnitude();
}

Points without_z(const Points& points) {
  Points plane(2);
  for (std::size_t row = 0; row < points.size(); ++row) plane.push_back(points[row].first(2));
  return plane;
}

void Copies::check(std::string_view copiers, std::string_view item_name) const {
  if (!(items <= max_items) || !(bytes <= max_bytes)) {
    throw InvalidInput(fmt::format("{} expand to more than the limit of {} {} or {} MB", copiers,
                                   max_items, item_name, max_bytes / 1'000'000));
  }
}

void set_measure(Dataset& dataset, double millimetres, double rounding) {
  for (const Unit unit : {Unit::um, Unit::mm, Unit::cm, Unit::m, Unit::inch, Unit::foot}) {
    if (std::abs(millimetres / millimetres_in(unit) - 1) <= rounding) dataset.unit = unit;
  }
  if (dataset.unit == Unit::none) dataset.scale = millimetres;
}

double in_coordinates(const Dataset& dataset, double length, Unit unit) {
  if (unit == Unit::none || unit == dataset.unit) return length;
  if (dataset.unit == Unit::none && !dataset.scale) {
    throw InvalidInput(fmt::format(
        "a length in {} needs a file that says what its coordinates measure, and this one does "
        "not; give a bare number, in the file's own coordinates",
        unit_name(unit)));
  }
  return length * millimetres_in(unit) / dataset.scale.value_or(millimetres_in(dataset.unit));
}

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
  dataset_.traces.push_back({.name = std::string(name), .polyline = true, .pen = pen_});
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
  for (const Vec& point : curve) size += distance(projected(point), projected(curve.front()));
  const double flatness = flatness_for(size);
  reserve(std::sqrt(size / flatness));
  if (curve.front().size() == 4) {
    follow_rational(curve, flatness, 0);
  } else {
    for (const FlatPoint& flat : flatten(curve, flatness)) line_to(flat.point);
  }
  dataset_.traces.back().flattened = true;
}

void Drawing::follow_rational(const Bezier& curve, double flatness, int halvings) {
  // With positive weights, the curve lies in the hull of its projected control points.
  const Segment chord{projected(curve.front()), projected(curve.back())};
  const auto strays = [&](const Vec& p) { return chord.distance_to(projected(p)) > flatness; };
  if (halvings == most_rational_halvings || std::ranges::none_of(curve, strays))
    return line_to(chord.to);
  for (const Bezier& half : split(curve)) follow_rational(half, flatness, halvings + 1);
}

void Drawing::note(std::string_view text) {
  if (std::ranges::count(dataset_.notes, text) == 0) dataset_.notes.emplace_back(text);
}

std::vector<std::string> Drawing::notes() const {
  std::vector<std::string> kinds;
  for (const auto& [what, count] : skipped_) {
    if (kinds.size() < most_kinds_listed)
      kinds.push_back(fmt::format("{} {}", count, in_quotes(what)));
  }
  if (skipped_.size() > most_kinds_listed)
    kinds.push_back(fmt::format("and {} more kinds", skipped_.size() - most_kinds_listed));
  std::vector<std::string> notes = dataset_.notes;
  if (!kinds.empty()) notes.push_back(fmt::format("skipped {}", fmt::join(kinds, ", ")));
  return notes;
}

Dataset Drawing::finish(std::string_view wanted) && {
  std::vector<Trace>& traces = dataset_.traces;
  if (const std::size_t still = std::erase_if(traces, never_moves); still > 0) {
    skipped_["path of one point"] = still;
  }
  dataset_.notes = notes();
  if (traces.empty()) {
    throw InvalidInput(fmt::format("there are no {}{}", wanted,
                                   skipped_.empty() ? "" : "; " + dataset_.notes.back()));
  }
  const bool planar = std::ranges::all_of(traces, lies_flat);
  for (Trace& trace : traces) {
    if (planar) trace.points = without_z(trace.points);
  }
  return std::move(dataset_);
}

}  // namespace batten
