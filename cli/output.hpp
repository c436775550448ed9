#pragma once

#include <string>
#include <vector>

#include <batten/batten.hpp>

#include "cli/arguments.hpp"

namespace batten::cli {

/// Throws InvalidInput for an output that could not be written, before any long work is done.
void check_outputs(const Arguments& arguments);

/// Writes every output or none. Without one, JSON goes to standard output unless that is a
/// terminal.
void write_outputs(const Arguments& arguments, const Document& document,
                   const WriteOptions& options);

/// Writes a text to each output, or to standard output if there is none.
void write_text(const Arguments& arguments, const std::string& text);

}  // namespace batten::cli
