// What an SVG file shows: its visible shapes, and those that `use` brings in.
#pragma once

#include <functional>
#include <string_view>

#include <batten/read.hpp>

#include "read/svg/sheet.hpp"

namespace batten::svg {

/// One appearance of a shape.
struct Shown {
  const Element& element;
  std::string_view path_data;
  /// Into the user units of the outermost element.
  Transform transform;
  std::string_view name;
  Pen pen;
  /// A marker is drawn at each of its vertices.
  bool marks_vertices;
};

/// Calls `visit` in the order of the file, and tells `drawing` what is left out. Throws
/// InvalidInput, before any call, if `use` leads in a circle or exceeds a limit.
void for_each_shape(const Tree& tree, const Styles& styles, const Sheet& sheet,
                    const ReadOptions& options, Drawing& drawing,
                    const std::function<void(const Shown&)>& visit);

}  // namespace batten::svg
