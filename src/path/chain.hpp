// Chains of tangent arcs in the plane, while they are worked on.
#pragma once

#include <cstddef>
#include <vector>

#include "path/track.hpp"
#include "solve/draft.hpp"

namespace batten {

/// A joint with a direction, as an angle.
struct Pose {
  Xy point;
  double heading = 0;
  std::size_t gap = 0;

  [[nodiscard]] Joint joint() const { return {place_of(point, 0), gap}; }
};

/// An arc by its curvature and length, so that it can pass through a line.
struct Link {
  Pose start;
  double curvature = 0;
  double length = 0;
  /// The curvature is held at 0.
  bool straight = false;
  /// An attempt to merge it with the next link has failed.
  bool tried = false;

  [[nodiscard]] double sweep() const { return curvature * length; }
  /// The pose at a distance from the start. Its gap is that of the start.
  [[nodiscard]] Pose at(double along) const;
};

/// Where a point lies against the circle of a link.
struct Foot {
  /// From the start of the link, and within half a turn of its middle.
  double along;
  /// Positive on the left.
  double offset;
  Xy normal;
};

/// Measures points against one link.
class Ruler {
 public:
  explicit Ruler(const Link& link);
  [[nodiscard]] Foot foot_of(Xy point) const;

 private:
  Xy middle_;
  Xy heading_;
  double curvature_;
  double half_length_;
};

/// What holds an end of a chain.
enum class Hold {
  pose,   ///< A pin, a given tangent, or a cut from a longer chain.
  point,  ///< A corner or an end.
  loose,
  ring,  ///< The other end.
};

struct Chain {
  std::vector<Link> links;
  Pose end;
  Hold head = Hold::point;
  Hold tail = Hold::point;

  [[nodiscard]] bool is_ring() const { return head == Hold::ring; }
  /// The start of link `index`, or after the last the end.
  [[nodiscard]] const Pose& pose(std::size_t index) const {
    return index < links.size() ? links[index].start : end;
  }
  [[nodiscard]] Leg leg(std::size_t index) const;

  /// The least length or radius of a link, if one is so small that it is a corner in all but name.
  /// No edit may lower it.
  [[nodiscard]] double smallest_link() const;

  /// Some of the links, held at their cuts.
  [[nodiscard]] Chain cut(Range range) const;
  void paste(Range range, const Chain& part);

  /// Moves the seam of a ring forward to link `index`. `lap` is the corridor's.
  void rotate(std::size_t index, std::size_t lap);
};

/// The gap among `gaps` at which the polyline passes `pose`, searched from the gap that it has.
std::size_t gap_beside(const Track& track, const Pose& pose, Range gaps);

}  // namespace batten
