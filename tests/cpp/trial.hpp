#pragma once

#include <cstdint>
#include <string>

namespace batten::testing {

struct Verdict {
  /// What went wrong, and the request. Empty if all is well.
  std::string fault;
  /// The same for a refusal of a request that may well be infeasible.
  std::string refusal{};
};

/// Makes a random request from `seed`, over every kind, degree, method and option, and checks what
/// comes back.
Verdict run_trial(std::uint64_t seed);

}  // namespace batten::testing
