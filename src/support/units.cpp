#include <fmt/format.h>

#include <array>

#include <batten/error.hpp>
#include <batten/units.hpp>

namespace batten {
namespace {

struct UnitFacts {
  Unit unit;
  std::string_view name;
  double millimetres;
};

/// In the order of the enumerators.
constexpr std::array<UnitFacts, 7> units{{{Unit::none, "none", 1},
                                          {Unit::um, "um", 1e-3},
                                          {Unit::mm, "mm", 1},
                                          {Unit::cm, "cm", 10},
                                          {Unit::m, "m", 1000},
                                          {Unit::inch, "inch", 25.4},
                                          {Unit::foot, "foot", 304.8}}};

}  // namespace

std::string_view unit_name(Unit unit) { return units.at(static_cast<std::size_t>(unit)).name; }

double millimetres_in(Unit unit) { return units.at(static_cast<std::size_t>(unit)).millimetres; }

Unit unit_named(std::string_view name) {
  for (const UnitFacts& facts : units) {
    if (facts.name == name) return facts.unit;
  }
  throw InvalidInput(
      fmt::format("units is \"{}\"; it must be um, mm, cm, m, inch, foot or none", name));
}

}  // namespace batten
