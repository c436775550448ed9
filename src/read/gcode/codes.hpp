// What each G and M code does, as far as the path is concerned. Codes are ten times their number.
#pragma once

#include <string>

namespace batten::gcode {

enum class Role {
  /// G0 to G3, and G5.
  motion,
  /// A mode in which the axis words drill, probe or cut threads.
  cycle,
  /// A mode that leaves the position as it is, and the axis words to the motion.
  mode,
  /// It changes the zero of the coordinates.
  offset,
  /// It rotates, scales or bends the coordinates, which is not followed.
  transform,
  /// A dwell or a retraction: its words are its own, and nothing moves.
  pause,
  /// It goes to a place that the program does not state: homing, probing, or what is not known.
  errand
};

Role role_of(int code);

/// Whether an M code is known to leave the tool where it is.
bool stays_put(int code);

/// "G90.1" for 'G' and 901.
std::string code_name(char letter, int code);

}  // namespace batten::gcode
