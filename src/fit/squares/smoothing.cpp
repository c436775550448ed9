#include "fit/squares/smoothing.hpp"

#include <algorithm>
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
  SmoothingSystem(const Corridor& corridor, const Draft& draft, const Objective& samples,
                  std::size_t order) {
    PowerForm form;
    form.assign(draft);
    Moments moments;
    moments.accumulate(form, samples);
    unknowns.assign(draft, false);
    data.assemble({draft, moments, form.instruction_set()}, unknowns);
    Padded distances;
    squared_distances(form, samples.samples, distances);
    error =
        std::inner_product(distances.begin(), distances.end(), samples.weights, corridor.scatter);
    // Chosen parameters will be scaled to run from 0 to 1.
    const double range = corridor.sliding() ? draft.knots().end() - draft.knots().start() : 1;
    add_energy(draft, order, std::pow(range, 2 * order - 1));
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

  [[nodiscard]] Validated best(const Corridor& corridor, std::optional<double> price) const {
    const PenalisedProblem problem{
        data.matrix, energy.matrix,
        static_cast<double>(corridor.site_of_row.size() * corridor.dimension()),
        [&](double epsilon, const Skyline& factors) {
          std::vector<double> step = right_side(epsilon);
          factors.solve(step);
          return error_after(step);
        },
        price};
    // A spline of a low degree has no such derivative.
    if (!(energy.matrix.trace() > 0)) return validate(problem, 0);
    return cross_validate(problem, lowest_power, highest_power + unevenness());
  }

  Unknowns unknowns;
  NormalEquations data;
  NormalEquations energy;
  double error = 0;

 private:
  /// The powers of ten by which the narrowest spans raise the mean energy above the usual one.
  [[nodiscard]] int unevenness() const {
    std::vector<double> diagonal(energy.matrix.size());
    for (std::size_t i = 0; i < diagonal.size(); ++i) diagonal[i] = energy.matrix(i, i);
    const auto middle = diagonal.begin() + std::ssize(diagonal) / 2;
    std::ranges::nth_element(diagonal, middle);
    const double ratio = energy.matrix.trace() / (*middle * static_cast<double>(diagonal.size()));
    return std::isfinite(ratio) ? std::max(static_cast<int>(std::log10(ratio)), 0) : 0;
  }

  void add_energy(const Draft& draft, std::size_t order, double scale) {
    energy.matrix.reset(unknowns.first_columns());
    energy.right_side.assign(unknowns.size(), 0);
    for (std::size_t span = 0; span < draft.spans(); ++span) {
      const SpanMatrix integrals = product_integrals(draft.knots(), span, order);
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

ChosenSmoothing best_smoothing(const Corridor& corridor, const Stretch& stretch, std::size_t order,
                               std::optional<double> price) {
  const SmoothingSystem system(corridor, stretch.draft, sites_of(corridor, stretch), order);
  const auto dimension = static_cast<double>(corridor.dimension());
  if (price) *price /= dimension;
  const Validated best = system.best(corridor, price);
  return {{best.epsilon, order}, best.freedom / dimension};
}

void smooth(const Corridor& corridor, Stiffness penalty, Stretch& stretch) {
  smooth(corridor, penalty, sites_of(corridor, stretch), stretch);
}

void smooth(const Corridor& corridor, Stiffness penalty, const Objective& samples,
            Stretch& stretch) {
  const SmoothingSystem system(corridor, stretch.draft, samples, penalty.order);
  NormalEquations equations{system.data.matrix, system.right_side(penalty.epsilon)};
  equations.matrix.add(penalty.epsilon, system.energy.matrix);
  equations.matrix.add_ridge(smoothing_ridge);
  DraftConditions conditions(corridor);
  conditions.open(stretch);
  if (!solve_under(conditions.for_knots_of(stretch.draft), stretch.draft, system.unknowns,
                   equations)) {
    throw GaveUp("the solver gave up: the smoothing is too strong or too weak for these knots");
  }
  Moves moved{std::move(stretch.draft.control_values), {}};
  system.unknowns.spread(equations.right_side, moved);
  stretch.draft.control_values = std::move(moved.controls);
}

}  // namespace batten
