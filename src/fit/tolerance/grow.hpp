#pragma once

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// Fits a blank `piece` of a few smooth bends from a single span up, with sliding parameters. A
/// seed holds them, and on an airfoil has several times the knots that are needed. Returns false,
/// and changes nothing, for any other piece, or unless the result is certified and has no flaw or
/// hook.
bool grow(const Corridor& corridor, Stretch& piece);

}  // namespace batten
