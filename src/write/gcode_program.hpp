#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "write/gcode_words.hpp"

namespace batten {

/// The text of a program, as its moves arrive. Lengths and feeds are in the file's unit.
class GcodeProgram {
 public:
  struct Motion {
    double feed;
    double plunge_feed;
    /// Unset: Z is never named.
    std::optional<double> safe_z;
  };

  GcodeProgram(bool inches, const Motion& motion);

  /// The tool travels to the start of the next move, and plunges there.
  void begin_path(std::string_view name, const GcodePrecision& precision);
  void add(const Move& move);
  /// A level cubic, as G5.
  void add(const std::array<Place, 4>& cubic);
  /// The tool retreats.
  void end_path();

  std::string finish() &&;

 private:
  /// A line of the program that waits for its neighbours, on which its digits depend.
  struct Block {
    Move move;
    /// Of a cubic: from each end to the control point beside it.
    std::optional<std::array<Xy, 2>> handles;
    /// At the start and at the end.
    std::array<Place, 2> velocities;
    /// The length against which rounding turns its tangents.
    double lever;
    int decimals;
  };

  void queue(Block block);
  void keep_tangents(Block& block) const;
  void lift();
  void approach(const Block& first);
  void write_next();
  void end_line(double feed);

  std::string text_;
  Motion motion_;
  GcodePrecision precision_;
  int decimals_ = 0;
  std::vector<Move> safe_moves_;
  std::deque<Block> waiting_;

  /// The start of the path as it is, and as it was written. Unset until the tool is there.
  std::optional<std::array<Place, 2>> start_;
  // What the controller has been told.
  Place pen_{};
  Plane plane_ = Plane::xy;
  double feed_ = 0;
};

}  // namespace batten
