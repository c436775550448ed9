// Numbers with no more digits than an error allows.
#pragma once

#include <string>

namespace batten {

/// The fewest decimals, 0 or more, whose last is worth at most `step`. With a `step` of 0, so many
/// that `rounded_to` changes nothing.
int decimals_for(double step);

/// The double nearest to `value` at that many decimals, whose shortest form is that decimal. It is
/// never -0. Where a double has no digits to lose, it is `value`.
double rounded_to(double value, int decimals);

/// The shortest form that reads back exactly, always with a point and never with an exponent.
void append_decimal(std::string& text, double value);

}  // namespace batten
