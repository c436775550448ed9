#include "fit/squares/smoothing.hpp"

#include <cmath>
#include <numeric>

#include <batten/error.hpp>

#include "fit/optimise/draft_conditions.hpp"
#include "solve/cross_validation.hpp"
#include "solve/moments.hpp"
#include "spline/energy.hpp"

namespace batten {
namespace {

/// The range of the search, from no smoothing to that which leaves a few hundred spans a line.
constexpr int lowest_power = -7;
constexpr int highest_power = 11;

/// Added to the diagonal, relative to it: just enough to outweigh the rounding of the factors.
constexpr double smoothing_ridge = 1e-14;

Objective sites_of(const Corridor& corridor, const Stretch& stretch) {
  return {stretch.samples(corridor), &corridor.weights[stretch.first_site]};
}

/// The equations for a step from the present draft.
class SmoothingSystem {
 public:
  SmoothingSystem(const Corridor& corridor, const Draft& draft, const Objective& samples) {
    PowerForm form;
    form.assign(draft);
    Moments moments;
    moments.accumulate(form, samples);
    unknowns.assign(draft, false);
    data.assemble(draft, unknowns, moments, form.instruction_set());
    Padded distances;
    squared_distances(form, samples.samples, distances);
    error =
        std::inner_product(distances.begin(), distances.end(), samples.weights, corridor.scatter);
    // Chosen parameters will be scaled to run from 0 to 1.
    add_energy(draft,
               corridor.sliding() ? std::pow(draft.knots().end() - draft.knots().start(), 3) : 1);
  }

  [[nodiscard]] std::vector<double> right_side(double epsilon) const {
    std::vector<double> sum = data.right_side;
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += epsilon * energy.right_side[i];
    return sum;
  }

  [[nodiscard]] double error_after(const std::vector<double>& step) const {
    const std::vector<double> moved = data.matrix.times(step);
    double sum = error;
    for (std::size_t i = 0; i < step.size(); ++i)
      sum += step[i] * (moved[i] - 2 * data.right_side[i]);
    return std::max(sum, 0.0);
  }

  Unknowns unknowns;
  NormalEquations data;
  NormalEquations energy;
  double error = 0;

 private:
  void add_energy(const Draft& draft, double scale) {
    energy.matrix.reset(unknowns.first_columns());
    energy.right_side.assign(unknowns.size(), 0);
    for (std::size_t span = 0; span < draft.spans(); ++span) {
      const SpanMatrix integrals = product_integrals(draft.knots(), span, 2);
      for (std::size_t k = 0; k <= draft.degree; ++k) {
        const std::size_t row = unknowns.of_control(span + k);
        for (std::size_t l = 0; l <= draft.degree && row != Unknowns::held; ++l) {
          const std::size_t column = unknowns.of_control(span + l);
          const Vec offset = draft.control(span + l) - draft.control(span + k);
          for (std::size_t a = 0; a < draft.dimension; ++a) {
            energy.right_side[row + a] -= scale * integrals[k][l] * offset[a];
            if (column != Unknowns::held)
              energy.matrix.add_lower(row + a, column + a, scale * integrals[k][l]);
          }
        }
      }
    }
  }
};

}  // namespace

SmoothingChoice validated_smoothing(const Corridor& corridor, const Stretch& stretch) {
  const SmoothingSystem system(corridor, stretch.draft, sites_of(corridor, stretch));
  const PenalisedProblem problem{
      system.data.matrix, system.energy.matrix,
      static_cast<double>(corridor.site_of_row.size() * corridor.dimension()),
      [&](double epsilon, const Skyline& factors) {
        std::vector<double> step = system.right_side(epsilon);
        factors.solve(step);
        return system.error_after(step);
      }};
  const Validated best = cross_validate(problem, lowest_power, highest_power);
  return {best.epsilon, 1 - best.score / validate(problem, 0).score};
}

void smooth(const Corridor& corridor, double epsilon, Stretch& stretch) {
  smooth(corridor, epsilon, sites_of(corridor, stretch), stretch);
}

void smooth(const Corridor& corridor, double epsilon, const Objective& samples, Stretch& stretch) {
  const SmoothingSystem system(corridor, stretch.draft, samples);
  NormalEquations equations{system.data.matrix, system.right_side(epsilon)};
  equations.matrix.add(epsilon, system.energy.matrix);
  equations.matrix.add_ridge(smoothing_ridge);
  DraftConditions conditions(corridor);
  conditions.open(stretch);
  if (!solve_under(conditions.for_knots_of(stretch.draft), stretch.draft, system.unknowns,
                   equations)) {
    throw GaveUp("the solver gave up: the smoothing is too strong or too weak for these knots");
  }
  system.unknowns.move_controls(equations.right_side, 1, stretch.draft);
}

}  // namespace batten
