#pragma once

#include <optional>
#include <string>

#include <batten/points.hpp>

namespace batten {

/// A note, if the rows lie along a few curves but jump to and fro among them.
std::optional<std::string> note_on_order(const Points& points);

}  // namespace batten
