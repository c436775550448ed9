#pragma once

#include "read/svg/styles.hpp"

namespace batten::svg {

/// Works out what `use` expands to, without expanding it. Throws InvalidInput if it leads in a
/// circle or exceeds a limit.
void check_expansion(const Tree& tree, const Styles& styles);

}  // namespace batten::svg
