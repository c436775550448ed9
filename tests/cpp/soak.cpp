// batten_soak [COUNT [FIRST_SEED [--refusals]]]: runs random requests against the independent
// check.
#include <fmt/format.h>

#include <atomic>
#include <cstdlib>

#include "support/parallel.hpp"
#include "support/stopwatch.hpp"
#include "tests/cpp/trial.hpp"

int main(int argc, char** argv) {
  // No trial has more than a few hundred points, so one that takes this long has as good as hung.
  constexpr double hang_seconds = 60;
  const std::size_t count = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 100'000;
  const std::size_t first = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 0;
  std::atomic<std::size_t> faults = 0;
  std::atomic<std::size_t> refusals = 0;
  batten::parallel_for(count, 0, [&](std::size_t i) {
    const batten::Stopwatch stopwatch;
    auto [fault, refusal, request] = batten::testing::run_trial(first + i);
    if (stopwatch.seconds() > hang_seconds)
      fault += fmt::format("it took {:.0f} s", stopwatch.seconds());
    refusals += refusal.empty() ? 0 : 1;
    faults += fault.empty() ? 0 : 1;
    if (!fault.empty() || (argc > 3 && !refusal.empty()))
      fmt::print(stderr, "seed {}: {}{} [{}]\n", first + i, fault, refusal, request);
  });
  fmt::print("{} trials: {} faults, {} refusals of requests that may be infeasible\n", count,
             faults.load(), refusals.load());
  return faults > 0 ? 1 : 0;
}
