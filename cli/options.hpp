#pragma once

#include "cli/arguments.hpp"
#include "cli/parser.hpp"

namespace batten::cli {

/// Declares every command and its options. Parsing then fills `arguments` and runs one.
void add_commands(Parser& parser, Arguments& arguments);

}  // namespace batten::cli
