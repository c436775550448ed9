#pragma once

#include <cstddef>

#include "solve/power_form.hpp"
#include "support/columns.hpp"

namespace batten {

/// Points that a spline should pass: rows of `targets` from `first` on, each with its parameter.
/// The parameters are in order.
struct Samples {
  const Padded& parameters;
  const Columns& targets;
  std::size_t first = 0;

  [[nodiscard]] std::size_t size() const { return parameters.size(); }
};

/// Writes the squared distance from each target to the spline at its parameter.
void squared_distances(const PowerForm& form, const Samples& samples, Padded& distances);

/// Writes each parameter as it is after a Gauss-Newton step towards the foot of its target. No step
/// is longer than half a span. They may come out of order or out of range.
void step_to_feet(const PowerForm& form, const Samples& samples, Padded& moved);

/// The same as `put_in_order`, in lanes. Both are of one size, and `moved` loses its padding.
void adopt_in_order(InstructionSet set, Padded& moved, Padded& parameters);

}  // namespace batten
