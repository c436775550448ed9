#include "fit/tolerance/thin.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "fit/certify/flaws.hpp"
#include "fit/tolerance/even_breaks.hpp"
#include "fit/tolerance/joint_fit.hpp"
#include "spline/knot_vectors.hpp"

namespace batten {
namespace {

/// On short or sparse data this gains nothing over windows.
constexpr std::size_t least_knots = 80;
constexpr std::size_t dense_sites_per_span = 12;

/// The first try keeps this share of the spans, and more of those near an end, which cannot move.
constexpr double first_share = 0.42;
constexpr double graded_spans = 4;
constexpr int first_steps = 3;

/// The second spreads them by the errors of the first. Its steps bring those down from this aim.
constexpr double second_aim = 2;
constexpr int second_steps = 6;

/// Turns each span beside a free knot into as many as it `needs`, and optimises.
bool respace(std::span<const double> needs, int steps, JointFit& fit) {
  const Draft& draft = fit.trial.draft;
  const Range free = draft.free_knots();
  const double count = std::ceil(std::accumulate(needs.begin(), needs.end(), 0.0));
  const std::vector<double> breaks =
      equal_shares(std::span(draft.knot_values).subspan(free.first - 1, free.size() + 2), needs,
                   static_cast<std::size_t>(count));
  if (has_empty_span(breaks)) return false;
  fit.trial.replace_knots(free, {breaks.begin() + 1, breaks.end() - 1});
  return fit.refit(steps);
}

std::vector<double> needs_in(JointFit& fit) {
  const Draft& draft = fit.trial.draft;
  const std::vector<double> errors = fit.errors();
  const Range free = draft.free_knots();
  // Sliding parameters make the error fall faster with the width than held ones do.
  return needs_of(std::span(errors).subspan(free.first - 1 - draft.degree, free.size() + 1),
                  second_aim, draft.degree + 2);
}

std::size_t flaws_of(const Corridor& corridor, const Stretch& stretch) {
  PowerForm form;
  form.assign(stretch.draft);
  return count_flaws(corridor, stretch, form);
}

}  // namespace

bool thin(const Corridor& corridor, Stretch& stretch) {
  const std::size_t knots = stretch.draft.free_knots().size();
  const std::size_t spans = stretch.draft.spans();
  if (!JointFit::suits(corridor, stretch.draft) || knots < least_knots ||
      stretch.sites() < dense_sites_per_span * spans)
    return false;
  std::vector<double> shares;
  for (std::size_t k = 0; k <= knots; ++k) {
    const auto from_end = static_cast<double>(std::min(k, knots - k));
    shares.push_back(std::lerp(1.0, first_share, std::min(1.0, from_end / graded_spans)));
  }
  JointFit fit(corridor, stretch);
  if (!respace(shares, first_steps, fit) || !respace(needs_in(fit), second_steps, fit) ||
      !fit.mend(spans - 1) || fit.flaws() > flaws_of(corridor, stretch))
    return false;
  stretch = std::move(fit.trial);
  return true;
}

}  // namespace batten
