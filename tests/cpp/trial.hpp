#pragma once

#include <cstdint>
#include <string>

namespace batten::testing {

struct Verdict {
  /// What went wrong, or nothing.
  std::string fault;
  /// Why a request that may well be infeasible got no result.
  std::string refusal;
  /// The refusal came from a search that gave up, and claims no proof.
  bool gave_up = false;
  std::string request;
  /// The processor time of the library's call, and what its size and goal warrant.
  double seconds = 0;
  double warranted = 0;
};

/// Makes a random request from `seed`, and checks what comes back. A request that is not `twisted`
/// is the plain one of its seed: see `Draw`.
Verdict run_trial(std::uint64_t seed, bool twisted = true);

}  // namespace batten::testing
