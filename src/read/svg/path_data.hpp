// The language of the attribute `d`.
#pragma once

#include <cstddef>
#include <string_view>

#include "read/drawing.hpp"
#include "read/svg/transform.hpp"

namespace batten::svg {

struct PathSize {
  std::size_t segments = 0;
  /// Some of them are neither lines nor arcs of circles.
  bool is_free_form = false;
};

/// Adds a path to the drawing for each subpath. Throws InvalidInput with the text at fault.
PathSize draw_path(std::string_view data, const Transform& transform, std::string_view name,
                   Drawing& drawing);

}  // namespace batten::svg
