// Points at one place whose heights disagree. Both functions name the rows, and throw Infeasible
// if they coincide exactly and otherwise GaveUp.
#pragma once

#include <cstddef>

#include "surface/field.hpp"

namespace batten {

/// Throws if two points coincide, or all but do, and differ by more than their radii allow.
void check_disputes(const Field& field);

/// For a `point` that no number of knots has brought within its radius.
[[noreturn]] void refuse_near(const Field& field, std::size_t point);

}  // namespace batten
