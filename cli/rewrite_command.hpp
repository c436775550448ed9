#pragma once

#include "cli/arguments.hpp"

namespace batten::cli {

/// If the call has one input and outputs of its kind, this rewrites it into those, fits it as usual
/// for any others, and returns true.
bool rewrite_outputs(const Arguments& arguments);

}  // namespace batten::cli
