#include "rewrite/gcode/lines.hpp"

#include <algorithm>
#include <cassert>

#include "write/decimals.hpp"
#include "write/gcode_words.hpp"
#include "write/output.hpp"

namespace batten::gcode {
namespace {

/// As slicers write it.
constexpr int least_extrusion_decimals = 5;

/// The filament that the source has fed by each share of its length.
class Extrusion {
 public:
  explicit Extrusion(std::span<const Cut> cuts) : cuts_(cuts) {
    for (const Cut& cut : cuts) length_ += cut.move.length();
  }

  /// The shares must not decrease from call to call.
  double by(double share) {
    for (; !cuts_.empty(); cuts_ = cuts_.subspan(1)) {
      const double length = cuts_.front().move.length();
      const double into = share * length_ - passed_;
      if (share < 1 && into < length) return fed_ + cuts_.front().extrusion * into / length;
      passed_ += length;
      fed_ += cuts_.front().extrusion;
    }
    return fed_;
  }

 private:
  std::span<const Cut> cuts_;
  double length_ = 0;
  double passed_ = 0;
  double fed_ = 0;
};

std::string_view ending_of(std::string_view line) {
  return line.substr(line.find_last_not_of("\r\n") + 1);
}

Motion motion_of(const Move& move) {
  if (move.is_line()) return Motion::line;
  return move.sweep < 0 ? Motion::clockwise : Motion::anticlockwise;
}

class LineWriter {
 public:
  LineWriter(std::span<const Cut> cuts, const Modes& modes)
      : cuts_(cuts),
        modes_(modes),
        ending_(ending_of(cuts.front().text)),
        pen_(cuts.front().move.from),
        plane_(modes.arc_plane()),
        extrusion_(cuts) {
    for (const Cut& cut : cuts) {
      finest_ = std::max(finest_, cut.decimals);
      extrusion_decimals_ = std::max(extrusion_decimals_, cut.extrusion_decimals);
    }
  }

  /// `share` is that of the whole length at the end of the move.
  void add(const Move& move, int decimals, double share) {
    if (!move.is_line()) choose_plane(move.plane);
    if (const std::optional<double> number = cuts_[refit_.moves].number)
      append(refit_.text, "N{} ", *number);
    add_move(move, decimals, share == 1);
    if (cuts_.front().extrusion > 0) add_extrusion(share);
    if (refit_.moves++ == 0) {
      if (const std::optional<double> feed = cuts_.front().feed)
        append_word(refit_.text, 'F', *feed);
      if (const std::optional<double> power = cuts_.front().power)
        append(refit_.text, " S{}", *power);
    }
    refit_.text.append(cuts_.front().comment).append(ending_);
  }

  Refit finish(bool hands_over) && {
    choose_plane(modes_.arc_plane());
    if (hands_over) refit_.handover.append("G1").append(ending_);
    // The last line of a file may have no end.
    if (ending_of(cuts_.back().text).empty())
      refit_.text.resize(refit_.text.size() - ending_.size());
    return std::move(refit_);
  }

 private:
  void choose_plane(Plane plane) {
    if (plane != plane_) refit_.text.append(plane_word(plane)).append(ending_);
    plane_ = plane;
  }

  void add_move(const Move& move, int decimals, bool is_last) {
    // The source's own numbers stay as they are, however many digits they have.
    Place end = cuts_.back().move.to;
    for (std::size_t a = 0; a < 3 && !is_last; ++a)
      end[a] = move.to[a] == move.from[a] ? pen_[a] : rounded_to(move.to[a], decimals);
    if (!modes_.relative) return append_move(refit_.text, move, end, decimals, pen_);

    // A relative move is an absolute one from 0. Its steps add up to those of the source.
    finest_ = std::max(finest_, decimals);
    Place step{};
    for (std::size_t a = 0; a < 3; ++a)
      step[a] = rounded_to(end[a] - pen_[a], is_last ? finest_ : decimals);
    Move shifted = move;
    shifted.centre = move.centre - in_plane(pen_, move.plane);
    Place reached{};
    append_move(refit_.text, shifted, step, decimals, reached);
    for (std::size_t a = 0; a < 3; ++a) pen_[a] += reached[a];
  }

  void add_extrusion(double share) {
    const double fed = rounded_to(extrusion_.by(share), extrusion_decimals_);
    double word = rounded_to(fed - fed_, extrusion_decimals_);
    if (!modes_.relative && !modes_.relative_extrusion) {
      const double start = cuts_.front().filament - cuts_.front().extrusion;
      word = share == 1 ? cuts_.back().filament : rounded_to(start + fed, extrusion_decimals_);
    }
    append_word(refit_.text, 'E', word);
    fed_ = fed;
  }

  std::span<const Cut> cuts_;
  const Modes& modes_;
  std::string_view ending_;
  /// The most decimals of any step, in the source or so far.
  int finest_ = 0;
  int extrusion_decimals_ = least_extrusion_decimals;

  Refit refit_;
  // What the controller has been told.
  Place pen_;
  Plane plane_;
  Extrusion extrusion_;
  double fed_ = 0;
};

}  // namespace

Refit lines_for(std::span<const Move> moves, std::span<const Cut> cuts, const Stretch& stretch,
                int decimals) {
  assert(!moves.empty() && moves.size() < cuts.size());
  // G1 may stand alone on a line, and G2 and G3 may not.
  const bool hands_over = stretch.motion_needed && motion_of(moves.back()) != cuts.back().motion;
  if (hands_over && cuts.back().motion != Motion::line) return {};

  double length = 0;
  for (const Move& move : moves) length += move.length();
  LineWriter writer(cuts, stretch.modes);
  double passed = 0;
  for (std::size_t k = 0; k < moves.size(); ++k) {
    const bool is_last = k + 1 == moves.size();
    passed += moves[k].length();
    // A joint is the end of one move and the start of the next, and must suit both.
    writer.add(
        moves[k],
        std::max({decimals, decimals_for(moves[k]), is_last ? 0 : decimals_for(moves[k + 1])}),
        is_last ? 1 : passed / length);
  }
  return std::move(writer).finish(hands_over);
}

}  // namespace batten::gcode
