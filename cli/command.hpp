#pragma once

namespace batten::cli {

/// Runs the `batten` command, and returns its exit status.
int run(int argc, const char* const* argv);

}  // namespace batten::cli
