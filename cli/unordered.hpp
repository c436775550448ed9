#pragma once

#include "cli/input.hpp"

namespace batten::cli {

/// Puts the rows of each trace in order, with a trace for each strand.
Input in_strands(Input input);

}  // namespace batten::cli
