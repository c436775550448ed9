// batten_soak [COUNT [FIRST_SEED]] [--threads N] [--refusals]
// Runs random requests against the independent check, and against the time that each warrants.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "support/parallel.hpp"
#include "tests/cpp/trial.hpp"
#include "tests/cpp/trial_time.hpp"

namespace {

using batten::testing::most_overrun;
using batten::testing::Verdict;

struct Plan {
  std::size_t count = 100'000;
  std::size_t first_seed = 0;
  /// 0: one for each core.
  unsigned threads = 0;
  bool list_refusals = false;
};

Plan plan_of(const std::vector<std::string>& words) {
  Plan plan;
  for (std::size_t k = 0, numbers = 0; k < words.size(); ++k) {
    if (words[k] == "--refusals") {
      plan.list_refusals = true;
    } else if (words[k] == "--threads") {
      plan.threads = static_cast<unsigned>(std::stoul(words.at(++k)));
    } else {
      (numbers++ == 0 ? plan.count : plan.first_seed) = std::stoull(words[k]);
    }
  }
  return plan;
}

class Tally {
 public:
  void add(std::size_t seed, const Verdict& verdict) {
    const std::scoped_lock lock(mutex_);
    const double overrun = verdict.seconds / verdict.warranted;
    faults_ += verdict.fault.empty() ? 0U : 1U;
    if (!verdict.refusal.empty()) ++(verdict.gave_up ? gave_up_ : infeasible_);
    slow_ += overrun > most_overrun ? 1U : 0U;
    seconds_ += verdict.seconds;
    slowest_.emplace_back(
        overrun, fmt::format("seed {}: {:.2f} s [{}]", seed, verdict.seconds, verdict.request));
    std::ranges::sort(slowest_, std::greater());
    if (slowest_.size() > listed) slowest_.pop_back();
  }

  void print(std::size_t count) const {
    fmt::print("The slowest, as multiples of the time that they warrant:\n");
    for (const auto& [overrun, trial] : slowest_) fmt::print("{:6.1f}  {}\n", overrun, trial);
    fmt::print("{} trials, {:.0f} s in the library: {} faults, {} over {} times their time\n",
               count, seconds_, faults_, slow_, most_overrun);
    fmt::print("Of requests that may have no answer: {} infeasible, {} given up\n", infeasible_,
               gave_up_);
  }

  [[nodiscard]] bool clean() const { return faults_ + slow_ == 0; }

 private:
  static constexpr std::size_t listed = 10;

  std::mutex mutex_;
  std::size_t faults_ = 0;
  std::size_t infeasible_ = 0;
  std::size_t gave_up_ = 0;
  std::size_t slow_ = 0;
  double seconds_ = 0;
  std::vector<std::pair<double, std::string>> slowest_;
};

}  // namespace

int main(int argc, char** argv) {
  Plan plan;
  try {
    plan = plan_of({argv + 1, argv + argc});
  } catch (const std::logic_error&) {
    fmt::print(stderr, "usage: batten_soak [COUNT [FIRST_SEED]] [--threads N] [--refusals]\n");
    return 2;
  }
  Tally tally;
  batten::parallel_for(plan.count, plan.threads, [&](std::size_t i) {
    const std::size_t seed = plan.first_seed + i;
    const Verdict verdict = batten::testing::run_trial(seed);
    tally.add(seed, verdict);
    if (!verdict.fault.empty())
      fmt::print(stderr, "seed {}: {} [{}]\n", seed, verdict.fault, verdict.request);
    if (verdict.seconds > most_overrun * verdict.warranted) {
      fmt::print(stderr, "seed {}: {:.0f} times its time [{}]\n", seed,
                 verdict.seconds / verdict.warranted, verdict.request);
    }
    if (plan.list_refusals && !verdict.refusal.empty())
      fmt::print(stderr, "seed {} refused: {} [{}]\n", seed, verdict.refusal, verdict.request);
  });
  tally.print(plan.count);
  return tally.clean() ? 0 : 1;
}
