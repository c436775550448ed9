#include "write/gcode_program.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/vec.hpp"
#include "write/decimals.hpp"
#include "write/output.hpp"

namespace batten {
namespace {

/// A joint that turns by less than this, in radians, is meant to be tangent.
constexpr double tangent_turn = 1e-4;
/// With steps of this share of its lever, rounding turns a tangent by 7e-4 at most.
constexpr double step_per_lever = 5e-4;
/// A lever that would need yet more decimals is far shorter than the tolerance, and steers nothing.
constexpr int most_extra_decimals = 4;

/// The end of a move takes the digits of the next move too, and those depend on the one after it.
constexpr std::size_t look_ahead = 2;

Place rounded_place(const Place& place, int decimals) {
  return {rounded_to(place[0], decimals), rounded_to(place[1], decimals),
          rounded_to(place[2], decimals)};
}

}  // namespace

GcodeProgram::GcodeProgram(bool inches, const Motion& motion) : motion_(motion) {
  append(text_, "{}\nG90\nG17\n", inches ? "G20" : "G21");
  lift();
}

void GcodeProgram::begin_path(std::string_view name, const GcodePrecision& precision) {
  append(text_, "(path{}{})\n", name.empty() ? "" : " ", plain_name(name));
  precision_ = precision;
  decimals_ = decimals_for(precision);
  start_.reset();
}

void GcodeProgram::add(const Move& move) {
  safe_moves_.clear();
  add_safe_moves(move, precision_, safe_moves_);
  for (const Move& safe : safe_moves_) {
    queue({safe,
           {},
           {safe.derivative(0, 1), safe.derivative(1, 1)},
           safe.is_line() ? safe.length() : safe.radius(),
           std::max(decimals_, decimals_for(safe))});
  }
}

void GcodeProgram::add(const std::array<Place, 4>& cubic) {
  const Xy out = in_plane(cubic[1]) - in_plane(cubic[0]);
  const Xy back = in_plane(cubic[2]) - in_plane(cubic[3]);
  queue({{cubic[0], cubic[3]},
         std::array{out, back},
         {place_of(out, 0), place_of(-1 * back, 0)},
         std::min(norm(out), norm(back)),
         decimals_});
}

void GcodeProgram::end_path() {
  while (!waiting_.empty()) write_next();
  lift();
}

std::string GcodeProgram::finish() && {
  text_ += plane_ == Plane::xy ? "M2\n" : "G17\nM2\n";
  return std::move(text_);
}

void GcodeProgram::queue(Block block) {
  if (!waiting_.empty() &&
      angle(Vec(waiting_.back().velocities[1]), Vec(block.velocities[0])) < tangent_turn) {
    keep_tangents(waiting_.back());
    keep_tangents(block);
  }
  waiting_.push_back(block);
  if (waiting_.size() > look_ahead) write_next();
}

void GcodeProgram::keep_tangents(Block& block) const {
  const int needed = decimals_for(step_per_lever * block.lever);
  block.decimals = std::max(block.decimals, std::min(needed, decimals_ + most_extra_decimals));
}

void GcodeProgram::lift() {
  if (!motion_.safe_z) return;
  text_ += "G0";
  append_word(text_, 'Z', *motion_.safe_z);
  text_ += '\n';
}

void GcodeProgram::approach(const Block& first) {
  pen_ = rounded_place(first.move.from, first.decimals);
  start_ = {first.move.from, pen_};
  text_ += "G0";
  append_word(text_, 'X', pen_[0]);
  append_word(text_, 'Y', pen_[1]);
  text_ += '\n';
  if (!motion_.safe_z) return;
  text_ += "G1";
  append_word(text_, 'Z', pen_[2]);
  end_line(motion_.plunge_feed);
}

void GcodeProgram::write_next() {
  const Block block = waiting_.front();
  waiting_.pop_front();
  if (!start_) approach(block);
  const Move& move = block.move;
  const bool last = waiting_.empty();
  Place end = rounded_place(move.to, std::max(block.decimals, last ? 0 : waiting_[0].decimals));
  // A loop ends on the very numbers that it began with, unless an arc needs finer ones.
  if (last && start_ && move.to == start_->front() && decimals_for(move) <= decimals_)
    end = start_->back();
  // More digits alone must not tilt a level move.
  if (move.to[2] == move.from[2] && move.plane == Plane::xy) end[2] = pen_[2];
  if (move.is_line() && !block.handles && end == pen_) return;

  if ((block.handles || !move.is_line()) && move.plane != plane_) {
    plane_ = move.plane;
    append(text_, "{}\n", plane_word(plane_));
  }
  if (block.handles) {
    const auto [out, back] = *block.handles;
    text_ += "G5";
    for (const auto& [letter, value] :
         {std::pair{'I', out.x}, {'J', out.y}, {'P', back.x}, {'Q', back.y}})
      append_word(text_, letter, rounded_to(value, block.decimals));
    append_word(text_, 'X', pen_[0] = end[0]);
    append_word(text_, 'Y', pen_[1] = end[1]);
  } else {
    append_move(text_, move, end, block.decimals, pen_);
  }
  end_line(motion_.feed);
}

/// Klipper ignores an F on a line of its own.
void GcodeProgram::end_line(double feed) {
  if (std::exchange(feed_, feed) != feed) append_word(text_, 'F', feed);
  text_ += '\n';
}

}  // namespace batten
