#pragma once

#include <optional>

#include "path/track.hpp"

namespace batten {

/// Finds one move between two joints that keeps the promise: a line if there is one.
class Connector {
 public:
  /// No arc has a radius above `max_radius`.
  Connector(Track& track, double max_radius) : track_(track), max_radius_(max_radius) {}

  [[nodiscard]] std::optional<Leg> connect(const Joint& from, const Joint& to);

 private:
  [[nodiscard]] std::optional<Leg> try_arc(const Joint& from, const Joint& to, Plane plane);
  [[nodiscard]] std::optional<Leg> try_whole_turn(const Joint& from, const Joint& to, Plane plane);

  Track& track_;
  double max_radius_;
};

}  // namespace batten
