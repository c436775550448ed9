#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <batten/error.hpp>
#include <batten/segment_path.hpp>

#include "path/move.hpp"
#include "support/vec.hpp"

namespace batten {
namespace {

/// An arc may miss its end by this share of its largest number.
constexpr double end_slack = 1e-9;
/// A smaller turn at a joint, in radians, is rounding.
constexpr double least_corner_turn = 1e-5;
/// See `to_spline`. It bounds the cubics for one turn at about 250.
constexpr double finest_precision = 1e-9;
constexpr double max_coordinate = 1e100;

Place as_place(std::span<const double> point) {
  Place place{};
  std::ranges::copy(point, place.begin());
  return place;
}

bool is_usable(const Place& place, std::size_t dimension) {
  return std::ranges::all_of(place, [](double x) { return std::abs(x) <= max_coordinate; }) &&
         (dimension == 3 || place[2] == 0);
}

/// What is wrong with a segment, or null.
const char* fault_in(const SegmentPath& path, std::size_t index) {
  const SegmentPath::Segment& segment = path.segments()[index];
  if (const auto* spline = std::get_if<Spline>(&segment)) {
    const std::vector<double>& knots = spline->knots();
    if (spline->degree() != 3 || spline->dimension() != path.dimension() || spline->closed() ||
        knots.front() != 0 || spline->start() != 0 || spline->end() != 1 || knots.back() != 1)
      return "is not an open, clamped cubic from 0 to 1 in the dimension of the path";
    return as_place(spline->control_points()[0]) == path.joint(index)
               ? nullptr
               : "does not start where the last one ends";
  }
  if (!is_usable(path.joint(index + 1), path.dimension())) return "has an end that is out of range";
  const auto* arc = std::get_if<SegmentPath::Arc>(&segment);
  if (arc == nullptr) return nullptr;
  if (!is_usable(arc->centre, path.dimension()) ||
      (path.dimension() == 2 && arc->plane != Plane::xy))
    return "has a centre or a plane that is out of range";
  if (arc->sweep == 0 || !(std::abs(arc->sweep) <= 2 * std::numbers::pi))
    return "must sweep more than 0 and at most one turn";
  const Xy centre = in_plane(arc->centre, arc->plane);
  const Xy spoke = in_plane(path.joint(index), arc->plane) - centre;
  const double miss = norm(centre + turned(spoke, arc->sweep) - in_plane(arc->end, arc->plane));
  return norm(spoke) > 0 && miss <= end_slack * (norm(spoke) + norm(centre))
             ? nullptr
             : "does not lead to its end";
}

Place value_on(const SegmentPath& path, std::size_t index, double share, int derivative) {
  if (const std::optional<Move> move = move_of(path, index))
    return derivative == 0 ? move->at(share) : move->derivative(share, derivative);
  return as_place(std::get<Spline>(path.segments()[index])(share, derivative));
}

Place value_at(const SegmentPath& path, double t, int derivative) {
  const auto count = static_cast<double>(path.segments().size());
  if (path.closed() && (t < 0 || t > count)) t -= count * std::floor(t / count);
  const double index = t >= 1 ? std::min(std::floor(t), count - 1) : 0;
  return value_on(path, static_cast<std::size_t>(index), t - index, derivative);
}

/// Over an angle a, a cubic is within r a^4 / 384 of an arc of radius r: the error of Hermite
/// interpolation.
double cubics_for(const Move& move, double precision) {
  const double angle =
      move.is_line()
          ? 1
          : std::sqrt(std::sqrt(384 * std::max(precision / move.radius(), finest_precision)));
  return std::max(1.0, std::ceil(std::abs(move.sweep) / std::min(angle, 1.0)));
}

/// Cubics that share the ends and the velocities of equal parts of a move.
void append_cubics(const Move& move, double start, double precision, std::vector<double>& knots,
                   Points& controls) {
  const double parts = cubics_for(move, precision);
  const auto append = [&](double share, double lead) {
    const Vec point = Vec(move.at(share)) + lead / (3 * parts) * Vec(move.derivative(share, 1));
    controls.push_back(point.span().first(controls.dimension()));
  };
  append(0, 1);
  for (int k = 1; k < static_cast<int>(parts); ++k) {
    knots.insert(knots.end(), 2, start + k / parts);
    append(k / parts, -1);
    append(k / parts, 1);
  }
  append(1, -1);
  append(1, 0);
}

}  // namespace

SegmentPath::SegmentPath(std::size_t dimension, Place start, std::vector<Segment> segments,
                         bool closed)
    : dimension_(dimension), start_(start), segments_(std::move(segments)), closed_(closed) {
  if (dimension != 2 && dimension != 3)
    throw InvalidInput(fmt::format("a path has 2 or 3 dimensions, not {}", dimension));
  if (segments_.empty()) throw InvalidInput("a path needs a segment");
  if (!is_usable(start, dimension)) throw InvalidInput("the start of the path is out of range");
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    if (const char* fault = fault_in(*this, i))
      throw InvalidInput(fmt::format("segment {} {}", i + 1, fault));
  }
  if (closed && joint(segments_.size()) != start)
    throw InvalidInput("the path is marked closed, but does not end where it starts");
}

SegmentPath::Place SegmentPath::joint(std::size_t index) const {
  if (index == 0) return start_;
  const Segment& before = segments_.at(index - 1);
  if (const auto* line = std::get_if<Line>(&before)) return line->end;
  if (const auto* arc = std::get_if<Arc>(&before)) return arc->end;
  const Points& controls = std::get<Spline>(before).control_points();
  return as_place(controls[controls.size() - 1]);
}

std::vector<double> SegmentPath::operator()(double t, int derivative) const {
  return evaluate({&t, 1}, derivative).values();
}

Points SegmentPath::evaluate(std::span<const double> parameters, int derivative) const {
  if (derivative < 0)
    throw InvalidInput(fmt::format("derivative is {}; it must be 0 or more", derivative));
  Points values(dimension_, std::vector<double>(parameters.size() * dimension_));
  for (std::size_t i = 0; i < parameters.size(); ++i)
    std::copy_n(value_at(*this, parameters[i], derivative).begin(), dimension_, values[i].begin());
  return values;
}

double SegmentPath::curvature(double t) const {
  const Vec velocity(value_at(*this, t, 1));
  const Vec normal = cross_product(velocity, Vec(value_at(*this, t, 2)));
  return (dimension_ == 2 ? normal[2] : norm(normal)) / (norm(velocity) * dot(velocity, velocity));
}

double SegmentPath::length() const {
  double total = 0;
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    const std::optional<Move> move = move_of(*this, i);
    total += move ? move->length() : std::get<Spline>(segments_[i]).length();
  }
  return total;
}

std::vector<double> SegmentPath::corners() const {
  std::vector<double> corners;
  for (std::size_t i = closed_ ? 0 : 1; i < segments_.size(); ++i) {
    const Vec arriving(value_on(*this, (i > 0 ? i : segments_.size()) - 1, 1, 1));
    if (angle(arriving, Vec(value_on(*this, i, 0, 1))) > least_corner_turn)
      corners.push_back(static_cast<double>(i));
  }
  return corners;
}

Spline SegmentPath::to_spline(double precision) const {
  if (!(precision > 0))
    throw InvalidInput(fmt::format("precision is {}; it must be positive", precision));
  // Growing step by step would take half as much memory again.
  std::size_t count = 1;
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    const std::optional<Move> move = move_of(*this, i);
    count += move ? 1 + 2 * static_cast<std::size_t>(cubics_for(*move, precision))
                  : std::get<Spline>(segments_[i]).control_points().size() - 1;
  }
  std::vector<double> knots(4, 0);
  knots.reserve(count + 4);
  std::vector<double> room;
  room.reserve(count * dimension_);
  Points controls(dimension_, std::move(room));
  controls.push_back(std::span(start_).first(dimension_));
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    const auto start = static_cast<double>(i);
    if (const std::optional<Move> move = move_of(*this, i)) {
      append_cubics(*move, start, precision, knots, controls);
    } else {
      const auto& spline = std::get<Spline>(segments_[i]);
      const Points& own = spline.control_points();
      for (std::size_t k = 4; k < own.size(); ++k) knots.push_back(start + spline.knots()[k]);
      for (std::size_t k = 1; k < own.size(); ++k) controls.push_back(own[k]);
    }
    knots.insert(knots.end(), 3, start + 1);
  }
  knots.push_back(knots.back());
  return {3, std::move(knots), std::move(controls), closed_};
}

}  // namespace batten
