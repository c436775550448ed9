// Random requests over every kind, degree, method and option.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/names.hpp"
#include "tests/cpp/random_case.hpp"

namespace batten::testing {

/// A request as it is being drawn: first a plain one, and then the twists that real data has.
/// Each has dice of its own, so that a new twist leaves the plain request of a seed as it was.
struct Draw {
  Draw(std::uint64_t seed, bool with_twists);

  /// Decides on an option, and notes its name.
  bool with(double probability, std::string_view name) {
    return note(dice.chance(probability), name);
  }
  bool with_twist(double probability, std::string_view name) {
    return note(twisted && twist_dice.chance(probability), name);
  }
  bool note(bool chosen, std::string_view name) {
    if (chosen) words += fmt::format(", {}", name);
    return chosen;
  }

  template <class Value, std::size_t Count>
  Value any_of(const Names<Value, Count>& names) {
    const auto& [name, value] = names[dice.below(Count)];
    with(1, name);
    return value;
  }

  [[nodiscard]] std::string description() const;

  Dice dice;
  Dice twist_dice;
  bool twisted;
  double scale;
  double offset;
  Points points;
  std::string words;
  /// Otherwise some spline is known to do it, and a refusal is a fault.
  bool may_be_infeasible = false;
};

// Each sets the points of `draw`, and returns the options.

FitOptions draw_fit(Draw& draw);
/// Long enough for chunks, and often dense enough to be thinned.
FitOptions draw_long_fit(Draw& draw);
InterpolateOptions draw_interpolation(Draw& draw);
SurfaceOptions draw_surface(Draw& draw);

/// Periods, seams, end tangents, far offsets, rows that differ in worth, and outliers.
void add_twists(Draw& draw, FitOptions& options);
void add_twists(Draw& draw, SurfaceOptions& options);

}  // namespace batten::testing
