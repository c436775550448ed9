// The part of the machine that follows G10, G52, G54 to G59 and G92.
#include "read/gcode/machine.hpp"

namespace batten::gcode {

bool Machine::change_offset(int code, const Block& block, Step& step) {
  const Offsets before = offsets_;
  if (code == 920) {
    declare_position(block, offsets_.shift);
    return false;
  }
  if (code == 100) {
    set_system(block, step);
    return false;
  }
  if (code == 921 || code == 922) offsets_.shift = {};
  for (std::size_t a = 0; code == 520 && a < 3; ++a) {
    if (const std::optional<double> number = block["xyz"[a]])
      offsets_.local[a] = modes_.scale * modes_.factor(a) * *number;
  }
  if (code >= 540 && code <= 593) {
    const int system = code / 10 - 54 + (code > 590 ? code % 10 : 0);
    offsets_.system = static_cast<std::size_t>(system);
    // G54.1 has a number of its own, and so does G59 on some machines.
    const bool numbered = (code < 590 && code % 10 != 0) || (code == 590 && block['p']);
    const unsigned both = (1U << offsets_.system) | (1U << before.system);
    if (numbered || (offsets_.system != before.system && (systems_set_ & both) != both)) {
      step.unknown_offset = code;
      lose(letters("xyz"));
    }
  }
  keep_place(before);
  return code != 520;
}

/// G10 L2 gives an offset, and L20 the position that the tool has in it.
void Machine::set_system(const Block& block, Step& step) {
  const std::optional<double> kind = block['l'];
  if (!kind) return;  // A printer's retraction.
  certain_ = 0;
  const double number = block['p'].value_or(0);
  if ((kind != 2.0 && kind != 20.0) || number < 0 || number > 9) return;
  if (block['r'].value_or(0) != 0) step.transform = 100;
  const std::size_t system = number < 1 ? offsets_.system : static_cast<std::size_t>(number) - 1;
  systems_set_ |= 1U << system;
  const Offsets before = offsets_;
  if (kind == 20.0 && system == offsets_.system)
    return declare_position(block, offsets_.systems[system]);
  for (std::size_t a = 0; a < 3; ++a) {
    const std::optional<double> word = block["xyz"[a]];
    if (!word) continue;
    const double length = modes_.scale * modes_.factor(a) * *word;
    const double here = before.systems[before.system][a] + modes_.scale * position_[a];
    offsets_.systems[system][a] = kind == 2.0 ? length : here - length;
  }
  keep_place(before);
}

/// The tool stays where it is, and `offset` takes up the change in its coordinates.
void Machine::declare_position(const Block& block, Place& offset) {
  for (std::size_t a = 0; a < 3; ++a) {
    const std::optional<double> number = block["xyz"[a]];
    if (!number) continue;
    const double coordinate = modes_.factor(a) * *number;
    if ((known_ & bit("xyz"[a])) != 0) offset[a] += modes_.scale * (position_[a] - coordinate);
    position_[a] = coordinate;
  }
  for (std::size_t a = 0; a < other_axes_.size(); ++a)
    other_axes_[a] = block["abcuvw"[a]].value_or(other_axes_[a]);
  filament_ = block['e'].value_or(filament_);
  known_ |= block.named & letters("xyz");
  certain_ |= block.named & letters("xyze");
  // Alone, it sets every axis to 0 on some printers and does nothing on others.
  if (!block.has_any(~bit('n'))) certain_ = 0;
}

/// Gives the tool the coordinates that its place has now that the offsets have changed.
void Machine::keep_place(const Offsets& before) {
  for (std::size_t a = 0; a < 3; ++a)
    position_[a] += (before.origin(a) - offsets_.origin(a)) / modes_.scale;
  certain_ = 0;
}

}  // namespace batten::gcode
