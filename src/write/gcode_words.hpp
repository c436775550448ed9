// Lines and arcs as G-code that every controller reads alike. Lengths are in the file's unit, and
// coordinates are absolute.
#pragma once

#include <string>
#include <vector>

#include "path/move.hpp"

namespace batten {

/// What a file may do to its moves.
struct GcodePrecision {
  /// The length of the file's unit.
  double millimetres = 1;
  /// The error that rounding may add.
  double rounding = 0;
  /// How far lines may be from an arc that they replace.
  double flatness = 0;
  /// See `largest_radius`.
  double most_radius = 0;
};

/// Appends `move`, or parts of it that no controller can mistake: lines for an arc that is too flat
/// or too small, and halves for one that all but closes.
void add_safe_moves(const Move& move, const GcodePrecision& precision, std::vector<Move>& moves);

/// The decimals that keep the precision, and with which the radii at the ends of an arc agree.
int decimals_for(const GcodePrecision& precision);

/// The decimals with which both ends of a safe move must also be written, so that an arc neither
/// vanishes nor becomes a circle.
int decimals_for(const Move& move);

/// Such as " X1.5". `value` is already rounded.
void append_word(std::string& text, char letter, double value);

/// "G17", "G18" or "G19".
const char* plane_word(Plane plane);

/// Appends G1, G2 or G3 for a safe move, with no feed and no end of line. `pen` is the place that
/// the file has reached, which it updates, and `end` is the rounded end of the move.
void append_move(std::string& text, const Move& move, const Place& end, int decimals, Place& pen);

}  // namespace batten
