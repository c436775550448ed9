// What the vector loops gain: a Gauss-Newton step with its distances, as each instruction set runs
// it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "papers/parameterizations/spacing.hpp"
#include "solve/step.hpp"
#include "support/stopwatch.hpp"

namespace batten {
namespace {

double seconds_for(InstructionSet set, std::size_t spans, std::size_t samples_per_span) {
  const std::size_t count = spans * samples_per_span;
  Draft draft{3, 2, uniform_knots(spans + 3, 3), {}};
  for (std::size_t k = 0; k < 2 * (spans + 3); ++k) draft.control_values.push_back(std::sin(k));
  Padded parameters;
  Padded ones;
  Padded distances;
  Columns targets(2, count);
  parameters.resize(count);
  ones.assign(std::vector<double>(count, 1));
  for (std::size_t i = 0; i < count; ++i)
    parameters[i] = static_cast<double>(i) / static_cast<double>(count);

  PowerForm form(set);
  Step step;
  double least = HUGE_VAL;
  for (int round = 0; round < 2000; ++round) {
    const Stopwatch stopwatch;
    form.assign(draft);
    squared_distances(form, {parameters, targets}, distances);
    if (step.solve(draft, form, {{parameters, targets}, ones.data(), ones.data(), {2}, 0.1}, 1))
      least = std::min(least, stopwatch.seconds());
  }
  return least;
}

}  // namespace
}  // namespace batten

int main() {
  using batten::InstructionSet;
  if (batten::best_instruction_set() != InstructionSet::avx2) {
    fmt::print("This processor has no AVX2 to compare with the baseline.\n");
    return 0;
  }
  fmt::print("| Samples to a span | AVX2 / baseline speed |\n|---|---|\n");
  for (const std::size_t samples : {12U, 100U}) {
    fmt::print("| {} | {:.1f} |\n", samples,
               batten::seconds_for(InstructionSet::baseline, 12, samples) /
                   batten::seconds_for(InstructionSet::avx2, 12, samples));
  }
  return 0;
}
