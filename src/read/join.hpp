// CAD draws an outline as separate lines and arcs, in any order and either direction.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <batten/read.hpp>

namespace batten {

/// Joins paths whose ends meet. Flattening the paths and moving their ends together stay, between
/// them, within the flatness.
class Joiner {
 public:
  explicit Joiner(std::optional<double> flatness) : flatness_(flatness) {}

  /// The part of the flatness that is left for drawing the paths.
  [[nodiscard]] std::optional<double> flatness() const;

  /// Call this once for each path, in order. Only paths of one kind are joined.
  void add_kind(const std::string& kind);

  /// Replaces the paths by outlines, in the order and the direction of the first path of each.
  /// Returns the paths that make up each outline, the first of them first.
  std::vector<std::vector<std::size_t>> join(std::vector<Trace>& paths) const {
    return join(paths, false);
  }

  /// The same, but it joins only what makes a loop.
  std::vector<std::vector<std::size_t>> join_loops(std::vector<Trace>& paths) const {
    return join(paths, true);
  }

 private:
  std::vector<std::vector<std::size_t>> join(std::vector<Trace>& paths, bool only_loops) const;

  std::optional<double> flatness_;
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::size_t> kinds_;
};

}  // namespace batten
