#include "read/gcode/machine.hpp"

#include <bit>

#include "read/gcode/codes.hpp"

namespace batten::gcode {
namespace {

constexpr Letters xyz_axes = letters("xyz");

}  // namespace

Machine::Machine(const Survey& survey)
    : unit_(survey.unit), tool_(survey.tool), has_power_(survey.has_power) {
  modes_.relative_extrusion = survey.relative_extrusion;
}

Step Machine::run(const Block& block) {
  Step step;
  if (block.kind != Block::Kind::words) {
    certain_ = 0;
    return step;
  }
  bool may_move = true;
  // Modes apply first, wherever they stand on the line.
  for (const int code : block.g.all()) {
    const Role role = role_of(code);
    if (role == Role::motion) modes_.motion = code == 50 ? Motion::cubic : Motion{code / 10};
    if (role == Role::cycle) modes_.motion = Motion::cycle;
    if (role == Role::mode) set_mode(code);
  }
  for (const int code : block.g.all()) {
    const Role role = role_of(code);
    if (role == Role::offset) may_move &= change_offset(code, block, step);
    // On a lathe, G50 with an axis declares the position.
    if (role == Role::transform ||
        (code == 500 && block.g.all().size() == 1 && block.has_any(xyz_axes)))
      step.transform = code;
    if (role == Role::errand) {
      step.errand = code;
      const bool only_named =
          (code == 280 || code == 300 || code == 530) && block.has_any(xyz_axes);
      lose(only_named ? block.named & xyz_axes : xyz_axes);
    }
    may_move &= role != Role::errand && role != Role::pause;
  }
  if (may_move) {
    switch_tool(block);
    if (block.has_any(letters("xyzeabcuvw")) ||
        (is_arc(modes_.motion) && block.has_any(letters("ijk"))))
      move(block, step);
  }
  for (const int code : block.m.all()) {
    if (!stays_put(code)) certain_ = 0;
  }
  if (block.optional || block.has_any(bit('t')) || modes_.motion == Motion::cycle) certain_ = 0;
  certain_ &= ~block.computed;
  return step;
}

void Machine::switch_tool(const Block& block) {
  if (block.has_any(bit('s') & ~block.computed)) power_ = block['s'];
  if ((block.computed & bit('s')) != 0) power_.reset();
  has_power_ |= power_ > 0.0;
  for (const int code : block.m.all()) {
    if (code == 820 || code == 830) modes_.relative_extrusion = code == 830;
    if (tool_ == Survey::Tool::fan) {
      if (code == 1060) power_ = block['s'];
      if (code == 1060 || code == 1070) switched_on_ = code == 1060;
    } else if (code >= 30 && code <= 50) {
      switched_on_ = code != 50;
      if (switched_on_ && tool_ == Survey::Tool::always_on) tool_ = Survey::Tool::spindle;
    }
  }
}

void Machine::set_mode(int code) {
  if (code == 70 || code == 80) modes_.diameter = code == 70;
  if (code == 170) modes_.plane = Plane::xy;
  if (code == 180) modes_.plane = Plane::zx;
  if (code == 190) modes_.plane = Plane::yz;
  if (code == 200 || code == 210) set_unit(code == 200 ? Unit::inch : Unit::mm);
  if (code >= 400 && code < 430) modes_.compensated = code != 400;
  if (code == 900 || code == 910) modes_.relative = code == 910;
  if (code == 901 || code == 911) modes_.absolute_centres = code == 901;
  if (code >= 930 && code <= 950) modes_.inverse_time = code == 930;
  // These shift the tool from where the numbers put it. On a printer, G80 probes the bed.
  if ((code >= 400 && code <= 490) || code == 800) certain_ = 0;
}

void Machine::set_unit(Unit unit) {
  if (unit_ == Unit::none) unit_ = unit;
  const double scale = millimetres_in(unit) / millimetres_in(unit_);
  if (scale == modes_.scale) return;
  for (double& coordinate : position_) coordinate *= modes_.scale / scale;
  modes_.scale = scale;
  certain_ = 0;
}

void Machine::lose(Letters axes) {
  known_ &= ~axes;
  certain_ = 0;
}

void Machine::move(const Block& block, Step& step) {
  const Letters axes = block.named & xyz_axes;
  step.from = position_;
  for (std::size_t a = 0; a < 3; ++a) {
    if (const std::optional<double> number = block["xyz"[a]])
      position_[a] = modes_.factor(a) * *number + (modes_.relative ? position_[a] : 0);
  }
  step.to = position_;

  // An arc starts from both axes of its plane, whether it names them or not.
  Letters needed = modes_.relative ? 0 : axes;
  if (is_arc(modes_.motion) && !modes_.relative)
    needed |= xyz_axes & ~bit("xyz"[axes_of(modes_.arc_plane())[2]]);
  const bool adds_filament = modes_.relative || modes_.relative_extrusion;
  if (const std::optional<double> number = block['e']) {
    step.extrusion = adds_filament ? *number : *number - filament_;
    filament_ = adds_filament ? filament_ + *number : *number;
    if (!adds_filament) needed |= bit('e');
  }
  step.certain = (needed & ~certain_) == 0;
  if (!modes_.relative) certain_ |= axes | (needed & block.named);

  // Relative moves are taken to start from 0. So is an axis that has never been named, so that
  // plotters and lathes need name only two.
  const bool start_known = modes_.relative || (axes & ~known_) == 0;
  known_ |= modes_.relative ? xyz_axes : axes;
  used_ |= axes;
  step.placed = start_known && std::popcount(known_) >= 2;

  if (block.has_any(letters("abcuvw"))) move_other_axes(block, step);
  step.moves =
      axes != 0 || step.other_axis != 0 || (is_arc(modes_.motion) && block.has_any(letters("ijk")));
  if (tool_ == Survey::Tool::extruder) {
    step.cuts = step.moves && step.extrusion > 0;
  } else {
    step.cuts = step.moves && modes_.motion != Motion::rapid && !(has_power_ && power_ == 0.0) &&
                (switched_on_ || tool_ == Survey::Tool::always_on);
  }
  step.cuts &= modes_.motion != Motion::cycle;
}

void Machine::move_other_axes(const Block& block, Step& step) {
  for (std::size_t a = 0; a < other_axes_.size(); ++a) {
    const char letter = "abcuvw"[a];
    const std::optional<double> number = block[letter];
    if (!number) continue;
    // On most lathes U and W are steps along X and Z.
    const bool relative = modes_.relative || letter >= 'u';
    if (*number != (relative ? 0 : other_axes_[a])) step.other_axis = letter;
    other_axes_[a] = *number + (relative ? other_axes_[a] : 0);
  }
}

}  // namespace batten::gcode
