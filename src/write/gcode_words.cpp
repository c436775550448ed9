#include "write/gcode_words.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "write/decimals.hpp"

namespace batten {
namespace {

/// Rounding to steps of q moves a point of the plane by up to d = q / sqrt(2). The centre of an arc
/// moves by d, and its spokes by 2 d, so the arc by 3 d. Half a step in height makes 2.18 q.
constexpr double error_per_step = 2.2;

/// In millimetres. The radii at the ends of an arc then differ by at most 4 d = 0.0028 mm. GRBL
/// allows 0.005 mm, and LinuxCNC more.
constexpr double coarsest_step = 1e-3;

/// In millimetres. LinuxCNC refuses a radius below 0.00127 mm, and single precision cannot tell
/// which way a shorter arc runs.
constexpr double least_arc = 1.5e-3;
/// In millimetres. A file that is finer than this is not for a machine, and keeps its tiny arcs.
constexpr double least_machine_flatness = 5e-6;

/// GRBL takes a sweep below 5e-7 for a whole circle, and its angles are good to about that.
constexpr double least_sweep = 1e-4;
/// An arc that is within this angle of a whole circle is halved.
constexpr double least_opening = 0.05;
/// One whose ends are within this share of its radius is whole, but for rounding.
constexpr double closed_gap = 1e-12;
/// Rounding then turns a chord by a fifth of a radian at most.
constexpr double steps_per_chord = 8;

double chord_in_plane(const Move& move) {
  return norm(in_plane(move.to, move.plane) - in_plane(move.from, move.plane));
}

bool is_whole_turn(const Move& move) {
  return std::abs(move.sweep) > std::numbers::pi &&
         chord_in_plane(move) <= closed_gap * move.radius();
}

bool needs_lines(const Move& arc, const GcodePrecision& precision) {
  const double sweep = std::abs(arc.sweep);
  const bool tiny = arc.radius() * std::min(sweep, 1.0) * precision.millimetres < least_arc &&
                    precision.flatness * precision.millimetres >= least_machine_flatness;
  return tiny || sweep < least_sweep || arc.radius() > precision.most_radius;
}

}  // namespace

void add_safe_moves(const Move& move, const GcodePrecision& precision, std::vector<Move>& moves) {
  if (!move.is_line() && needs_lines(move, precision)) {
    const double lines = std::max(1.0, std::ceil(std::sqrt(move.sag_rate() / precision.flatness)));
    for (int k = 0; k < lines; ++k) moves.push_back({move.at(k / lines), move.at((k + 1) / lines)});
  } else if (std::abs(move.sweep) > 2 * std::numbers::pi - least_opening && !is_whole_turn(move)) {
    moves.insert(moves.end(), {move.part(0, 0.5), move.part(0.5, 1)});
  } else {
    moves.push_back(move);
  }
}

int decimals_for(const GcodePrecision& precision) {
  return decimals_for(
      std::min(precision.rounding / error_per_step, coarsest_step / precision.millimetres));
}

int decimals_for(const Move& move) {
  if (move.is_line()) return 0;
  return decimals_for((is_whole_turn(move) ? move.radius() : chord_in_plane(move)) /
                      steps_per_chord);
}

void append_word(std::string& text, char letter, double value) {
  text += ' ';
  text += letter;
  append_decimal(text, value);
}

const char* plane_word(Plane plane) {
  if (plane == Plane::xy) return "G17";
  return plane == Plane::zx ? "G18" : "G19";
}

void append_move(std::string& text, const Move& move, const Place& end, int decimals, Place& pen) {
  const Place start = pen;
  pen = end;
  if (move.is_line()) {
    text += "G1";
    for (std::size_t a = 0; a < 3; ++a) {
      if (pen[a] != start[a]) append_word(text, "XYZ"[a], pen[a]);
    }
    return;
  }
  // Only ends that are written alike make a whole circle.
  if (is_whole_turn(move))
    pen = place_of(in_plane(start, move.plane), height_over(end, move.plane), move.plane);
  const std::size_t normal = axes_of(move.plane)[2];
  const Place offset = place_of(move.centre - in_plane(start, move.plane), 0, move.plane);
  text += move.sweep < 0 ? "G2" : "G3";
  for (std::size_t a = 0; a < 3; ++a) {
    if (a != normal || pen[a] != start[a]) append_word(text, "XYZ"[a], pen[a]);
  }
  for (std::size_t a = 0; a < 3; ++a) {
    if (a != normal) append_word(text, "IJK"[a], rounded_to(offset[a], decimals));
  }
}

}  // namespace batten
