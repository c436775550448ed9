#pragma once

#include <array>
#include <cstddef>

#include "path/move.hpp"

namespace batten::gcode {

/// Where the zero of a program lies, as far as the program itself says. What is stored only in the
/// machine counts as 0. All are in the first unit of the file.
struct Offsets {
  /// G54 to G59.3, as G10 L2 and L20 set them.
  std::array<Place, 9> systems{};
  std::size_t system = 0;
  /// G52.
  Place local{};
  /// G92.
  Place shift{};

  [[nodiscard]] double origin(std::size_t axis) const {
    return systems[system][axis] + local[axis] + shift[axis];
  }
};

}  // namespace batten::gcode
