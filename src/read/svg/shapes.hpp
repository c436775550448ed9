#pragma once

#include <optional>
#include <string>

#include "read/svg/styles.hpp"
#include "read/svg/transform.hpp"

namespace batten::svg {

bool is_shape(const Element& element);

/// A shape as path data. It is empty if the shape has no size, and so is not drawn.
std::string path_data_of(const Element& element, const Styles& styles, const Ruler& ruler);

/// Whether the shape is placed or sized in millimetres, inches or the like.
bool has_physical_lengths(const Element& element, const Styles& styles);

}  // namespace batten::svg
