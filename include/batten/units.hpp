#pragma once

#include <string_view>

namespace batten {

/// What the coordinates measure. It labels them in a file, and never rescales them.
enum class Unit { none, um, mm, cm, m, inch, foot };

/// "mm", "inch" and so on, as the enumerators are spelled.
[[nodiscard]] std::string_view unit_name(Unit unit);

/// The reverse. Throws InvalidInput for any other name.
[[nodiscard]] Unit unit_named(std::string_view name);

/// The length of the unit in millimetres. `Unit::none` counts as 1.
[[nodiscard]] double millimetres_in(Unit unit);

}  // namespace batten
