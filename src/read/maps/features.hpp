#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "read/drawing.hpp"

namespace batten {

/// The lines, rings and single points of a map. The points are read only if there is nothing else,
/// as one trace in the order of the file.
class Features {
 public:
  void add_path(std::string_view name, const std::vector<Vec>& positions, bool is_ring);
  /// `kind` is what the format calls it, for the note if it is skipped.
  void add_point(std::string_view kind, const Vec& position);
  void skip(std::string_view what) { drawing_.skip(what); }

  Dataset finish() &&;

 private:
  Drawing drawing_;
  bool has_paths_ = false;
  Points points_;
  std::string point_kind_;
};

/// Says that the coordinates are longitude and latitude, unless their range shows otherwise.
void mark_geographic(Dataset& dataset);

}  // namespace batten
