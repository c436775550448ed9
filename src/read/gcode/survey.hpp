#pragma once

#include <string_view>

#include <batten/units.hpp>

namespace batten::gcode {

/// What must be known of a program before its first move can be told from travel.
struct Survey {
  /// What makes a feed move a part of the path.
  enum class Tool {
    /// Nothing: the program never switches a tool on.
    always_on,
    /// M3 or M4, until M5.
    spindle,
    /// M106, until M107: a laser on the fan's socket.
    fan,
    /// A rising E.
    extruder
  };

  Tool tool = Tool::always_on;
  /// The first that G20 or G21 names.
  Unit unit = Unit::none;
  /// Neither M82 nor M83 comes before the extrusion, which does not rise as a total would.
  bool relative_extrusion = false;
  /// Some S is above 0. Otherwise the program is a dry run, in which S0 does not mark travel.
  bool has_power = false;
};

/// Looks at the start of a program only, so that it may be the first part of a stream.
Survey survey_program(std::string_view text);

}  // namespace batten::gcode
