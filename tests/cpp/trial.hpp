#pragma once

#include <cstdint>
#include <string>

namespace batten::testing {

struct Verdict {
  /// What went wrong, or nothing.
  std::string fault;
  /// Why a request that may well be infeasible was refused.
  std::string refusal;
  std::string request;
};

/// Makes a random request from `seed`, over every kind, degree, method and option, and checks what
/// comes back.
Verdict run_trial(std::uint64_t seed);

}  // namespace batten::testing
