#include "solve/cross_validation.hpp"

#include <algorithm>
#include <cmath>

#include "support/vec.hpp"

namespace batten {
namespace {

/// The score is flat near its minimum, so a scan in these steps, in powers of ten, is followed by
/// only a few halvings.
constexpr int scan_step = 2;
constexpr int halvings = 3;

}  // namespace

Validated validate(const PenalisedProblem& problem, double epsilon) {
  Skyline factors = problem.gram;
  factors.add(epsilon, problem.energy);
  if (!factors.factor()) return {epsilon, HUGE_VAL};
  const double freedom = factors.inverse_trace(problem.gram);
  const double error = problem.squared_error(epsilon, factors);
  if (problem.price) return {epsilon, error + *problem.price * freedom, freedom};
  // Near interpolation the score is 0 / 0, and often falsely least.
  const double spare = problem.observations - freedom;
  return {epsilon, spare > 0.5 ? problem.observations * error / square(spare) : HUGE_VAL, freedom};
}

Validated cross_validate(const PenalisedProblem& problem, int lowest, int highest) {
  const double balance = std::max(problem.gram.trace(), 1.0) / problem.energy.trace();
  Validated best{balance, HUGE_VAL};
  double best_power = 0;
  const auto improves = [&](double power) {
    if (power < lowest || power > highest) return false;
    const Validated trial = validate(problem, balance * std::pow(10, power));
    if (!(trial.score < best.score)) return false;
    best = trial;
    best_power = power;
    return true;
  };
  for (int power = lowest; power <= highest; power += scan_step) improves(power);
  for (int k = 1; k <= halvings; ++k) {
    const double step = std::ldexp(scan_step, -k);
    if (!improves(best_power + step)) improves(best_power - step);
  }
  return best;
}

}  // namespace batten
