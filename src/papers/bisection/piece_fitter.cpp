#include "papers/bisection/piece_fitter.hpp"

#include <algorithm>
#include <cmath>

namespace batten {
namespace {

/// A step is good to about ten digits, so data that is this many tolerances across takes a second.
constexpr double second_step_size = 1e4;

}  // namespace

double PieceFitter::fit(Range sites, double knot, std::size_t times) {
  parameters_.assign(std::span(corridor_.first_parameters()).subspan(sites.first, sites.size()));
  std::vector<double>& knots = draft_.knot_values;
  knots.assign(draft_.degree + 1, parameters_[0]);
  knots.insert(knots.end(), times, knot);
  knots.insert(knots.end(), draft_.degree + 1, parameters_[sites.size() - 1]);
  const std::size_t controls = draft_.knots().controls();
  draft_.control_values.resize(controls * draft_.dimension);
  for (std::size_t i = 0; i < controls; ++i)
    draft_.set_control(i, corridor_.site(sites.first + i * (sites.size() - 1) / (controls - 1)));

  const Samples samples{parameters_, corridor_.sites, sites.first};
  const double* weights = &corridor_.weights[sites.first];
  const double size = distance(draft_.control(0), draft_.control(1)) +
                      distance(draft_.control(1), draft_.control(controls - 1));
  form_.assign(draft_);
  for (int step = size > second_step_size ? 2 : 1; step > 0; --step) {
    if (step_.solve(draft_, form_, {samples, weights})) step_.apply(1, draft_);
    form_.assign(draft_);
  }
  squared_distances(form_, samples, errors_);
  for (std::size_t i = 0; i < sites.size(); ++i)
    errors_[i] = std::sqrt(errors_[i] * (corridor_.promised ? weights[i] : 1));
  return std::ranges::max(errors_);
}

}  // namespace batten
