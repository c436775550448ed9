#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <variant>
#include <vector>

#include <batten/points.hpp>
#include <batten/spline.hpp>

namespace batten {

/// An immutable chain of lines, arcs, helices and cubic splines, in the plane or in space.
///
/// Segment i covers the parameters from i to i + 1, and a line or an arc does so at an even speed.
/// A closed path reads its parameter modulo the number of segments.
class SegmentPath {
 public:
  /// In the plane, z is 0.
  using Place = std::array<double, 3>;

  /// The planes of G17, G18 and G19. An angle runs from the first axis to the second.
  enum class Plane { xy, zx, yz };

  struct Line {
    Place end{};

    bool operator==(const Line&) const = default;
  };

  /// A helix if its end is not in the plane of its start.
  struct Arc {
    Place end{};
    /// In the plane of the start.
    Place centre{};
    /// In radians, anticlockwise. At most one turn.
    double sweep = 0;
    Plane plane = Plane::xy;

    bool operator==(const Arc&) const = default;
  };

  /// Each starts where the one before it ends. A spline is a clamped cubic from 0 to 1.
  using Segment = std::variant<Line, Arc, Spline>;

  /// Throws InvalidInput unless `dimension` is 2 or 3, there is a segment, all numbers are finite,
  /// each arc leads to its end, and a closed path returns to its start.
  SegmentPath(std::size_t dimension, Place start, std::vector<Segment> segments,
              bool closed = false);

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }

  /// Where segment `index` starts. The index after the last gives the end of the path.
  [[nodiscard]] Place joint(std::size_t index) const;

  /// The point at `t`, or a derivative. At a joint it is that of the segment that starts there.
  [[nodiscard]] std::vector<double> operator()(double t, int derivative = 0) const;
  [[nodiscard]] Points evaluate(std::span<const double> parameters, int derivative = 0) const;

  /// In the plane the sign is positive for a left turn.
  [[nodiscard]] double curvature(double t) const;
  [[nodiscard]] double length() const;

  /// The parameters of the joints at which the tangent jumps.
  [[nodiscard]] std::vector<double> corners() const;

  /// A cubic spline that is within `precision` of the path at every parameter, or within a
  /// billionth of an arc's radius if that is more.
  [[nodiscard]] Spline to_spline(double precision) const;

  bool operator==(const SegmentPath&) const = default;

 private:
  std::size_t dimension_;
  Place start_;
  std::vector<Segment> segments_;
  bool closed_;
};

}  // namespace batten
