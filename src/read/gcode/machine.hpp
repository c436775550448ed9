// The interpreter that the reader and the rewriter share. It follows a program line by line, and
// says what each line did.
#pragma once

#include <array>
#include <optional>

#include "path/move.hpp"
#include "read/gcode/block.hpp"
#include "read/gcode/offsets.hpp"
#include "read/gcode/survey.hpp"

namespace batten::gcode {

/// The first four are the numbers of their G codes.
enum class Motion { rapid, line, clockwise, anticlockwise, cubic, cycle };

inline bool is_arc(Motion motion) {
  return motion == Motion::clockwise || motion == Motion::anticlockwise;
}

/// What stays in force from line to line.
struct Modes {
  Motion motion = Motion::rapid;
  /// Unset: the machine's own, which is XY on all but lathes.
  std::optional<Plane> plane{};
  /// Whether X is a diameter (G7). Unset: the machine's own habit.
  std::optional<bool> diameter{};
  bool relative = false;
  bool absolute_centres = false;
  bool relative_extrusion = false;
  /// G41 or G42.
  bool compensated = false;
  /// G93.
  bool inverse_time = false;
  /// The present unit, in the first unit of the file.
  double scale = 1;

  [[nodiscard]] Plane arc_plane() const { return plane.value_or(Plane::xy); }
  /// From the number after X, Y or Z to a length.
  [[nodiscard]] double factor(std::size_t axis) const {
    return axis == 0 && diameter == true ? 0.5 : 1;
  }
};

/// What one line did. Places are in the present unit and offsets, with X as a radius.
struct Step {
  /// It has a move in the mode of `Modes::motion`.
  bool moves = false;
  /// That is a feed move with the tool at work.
  bool cuts = false;
  Place from{};
  Place to{};
  /// The filament that it fed.
  double extrusion = 0;

  /// The program has said where the move starts, on two axes or more and on all that it names.
  bool placed = false;
  /// Besides, nothing can have moved those axes or the extruder since it said so.
  bool certain = false;
  /// An axis other than X, Y and Z that it moved, or 0.
  char other_axis = 0;
  /// The G code with which it went to a place that the program does not state.
  std::optional<int> errand{};
  /// The G code of a work offset that it changed to, and that the program has not set.
  std::optional<int> unknown_offset{};
  /// The G code of a transformation that is not followed.
  std::optional<int> transform{};
};

class Machine {
 public:
  explicit Machine(const Survey& survey);

  Step run(const Block& block);

  [[nodiscard]] const Modes& modes() const { return modes_; }
  [[nodiscard]] const Offsets& offsets() const { return offsets_; }
  [[nodiscard]] Survey::Tool tool() const { return tool_; }
  /// The first that the file names.
  [[nodiscard]] Unit unit() const { return unit_; }
  /// The value of E, as an absolute one counts.
  [[nodiscard]] double filament() const { return filament_; }
  /// The axes that the program has moved so far.
  [[nodiscard]] Letters axes_used() const { return used_; }

 private:
  void switch_tool(const Block& block);
  void set_mode(int code);
  void set_unit(Unit unit);
  /// Returns false if the code takes the axis words of the block for itself.
  bool change_offset(int code, const Block& block, Step& step);
  void set_system(const Block& block, Step& step);
  void declare_position(const Block& block, Place& offset);
  void keep_place(const Offsets& before);
  void lose(Letters axes);
  void move(const Block& block, Step& step);
  void move_other_axes(const Block& block, Step& step);

  Modes modes_;
  Offsets offsets_;
  Unit unit_;
  Survey::Tool tool_;
  bool switched_on_ = false;
  bool has_power_;
  std::optional<double> power_;

  Place position_{};
  double filament_ = 0;
  /// Of A, B, C, U, V and W.
  std::array<double, 6> other_axes_{};
  /// Sets of X, Y, Z and, for the last, E: see `Step::placed` and `Step::certain`.
  Letters used_ = 0;
  Letters known_ = 0;
  Letters certain_ = 0;
  /// The work offsets that the program has set, with a bit for each.
  unsigned systems_set_ = 0;
};

/// The arc that `block` asked for, which made `step`. It may be of many turns.
/// Throws InvalidInput if there is no such arc.
Move arc_of(const Block& block, const Step& step, const Modes& modes);

/// How much nearer to its centre one end of an arc is than the other.
double radius_mismatch(const Move& arc);

}  // namespace batten::gcode
