// The geometry of G2 and G3.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include <batten/error.hpp>

#include "read/gcode/machine.hpp"

namespace batten::gcode {
namespace {

/// R may fall short of half the chord by this share, for the rounding of a half circle.
constexpr double radius_shortfall = 0.01;
/// An arc that ends within this angle of its start is a full circle.
constexpr double closing_angle = 1e-12;

Xy centre_by_radius(Xy from, Xy to, double radius, double sense) {
  const Xy chord = to - from;
  const double half = norm(chord) / 2;
  if (half == 0 || std::abs(radius) < (1 - radius_shortfall) * half)
    throw InvalidInput(fmt::format("no arc of radius {} joins its ends", radius));
  // A negative radius asks for the longer of the two arcs.
  const double height =
      std::copysign(std::sqrt(std::max(radius * radius - half * half, 0.0)), radius);
  return from + 0.5 * chord + sense * height / (2 * half) * left_of(chord);
}

}  // namespace

Move arc_of(const Block& block, const Step& step, const Modes& modes) {
  // A lathe's plane is ZX without a word, and its arcs show it by K.
  const bool on_lathe = !modes.plane && block['k'] && !block.has_any(letters("jy"));
  Move arc{.from = step.from, .to = step.to, .plane = on_lathe ? Plane::zx : modes.arc_plane()};
  const Xy from = in_plane(arc.from, arc.plane);
  const Xy to = in_plane(arc.to, arc.plane);
  const double sense = modes.motion == Motion::anticlockwise ? 1 : -1;
  if (const std::optional<double> radius = block['r']) {
    arc.centre = centre_by_radius(from, to, *radius, sense);
  } else if (block.has_any(letters("ijk"))) {
    const Place words{block['i'].value_or(0), block['j'].value_or(0), block['k'].value_or(0)};
    arc.centre = in_plane(words, arc.plane) + (modes.absolute_centres ? Xy{} : from);
  } else {
    throw InvalidInput("an arc needs I, J, K or R");
  }
  const double angle = sense * turn_between(from - arc.centre, to - arc.centre);
  const double turns = std::max(block['p'].value_or(1), 1.0) - (angle > closing_angle ? 1 : 0);
  arc.sweep = sense * (angle + 2 * std::numbers::pi * turns);
  return arc;
}

double radius_mismatch(const Move& arc) {
  return std::abs(norm(in_plane(arc.to, arc.plane) - arc.centre) - arc.radius());
}

}  // namespace batten::gcode
