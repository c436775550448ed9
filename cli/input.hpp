#pragma once

#include <string>
#include <vector>

#include <batten/batten.hpp>

#include "cli/arguments.hpp"

namespace batten::cli {

/// The curves of all the files in one call.
struct Input {
  /// The name of each trace is that of its file, and its own if the file has several.
  Dataset data;
  /// For each trace, how a message points to it.
  std::vector<std::string> sources;
  /// For each trace, which of the files it is from.
  std::vector<std::size_t> files;
};

/// How the arguments ask for files to be read.
ReadOptions read_options(const Arguments& arguments);

/// Reads the files in parallel, and prints their notes unless the call is quiet.
Input read_input(const Arguments& arguments);

/// The arguments with the tolerance in the coordinates of the input, if it came with a unit.
Arguments with_bare_tolerance(Arguments arguments, const Input& input);

/// Reads the one file of splines.
Document read_document(const Arguments& arguments);

}  // namespace batten::cli
