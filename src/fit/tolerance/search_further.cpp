#include "fit/tolerance/search_further.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "fit/tolerance/fair.hpp"
#include "fit/tolerance/perturb.hpp"
#include "fit/tolerance/prune.hpp"
#include "fit/tolerance/seed.hpp"
#include "spline/knot_vectors.hpp"
#include "support/random.hpp"

namespace batten {
namespace {

/// After perturbing comes a wide and patient pruning, which gathers the slack that is spread over
/// many spans.
constexpr Budget wide_budget{.reach = 5, .steps = 100, .patience = 50, .revisit = 4};

/// A few passes find all that lies near the first result of a piece this short, and another seed
/// finds more. On a longer piece, what that gains in one place it loses in another.
constexpr std::size_t most_restarted_spans = 40;
constexpr std::size_t starts = 3;
/// The knots of a new seed lie within this share of a span from even places.
constexpr double seed_scatter = 0.3;

/// Given parameters leave few local minima, and constraints or rounding could fail another seed.
bool is_worth_restarting(const Corridor& corridor, const Draft& draft) {
  return corridor.sliding() && !corridor.constraints.any() && !corridor.near_rounding() &&
         draft.knot_copies == 1 && draft.spans() > 1 && draft.spans() <= most_restarted_spans;
}

std::vector<double> scattered_breaks(const Knots& range, std::size_t spans, Random& random) {
  std::vector<double> breaks{range.start()};
  for (std::size_t k = 1; k < spans; ++k) {
    const double place = static_cast<double>(k) + seed_scatter * (2 * random.uniform() - 1);
    breaks.push_back(std::lerp(range.start(), range.end(), place / static_cast<double>(spans)));
  }
  breaks.push_back(range.end());
  return breaks;
}

}  // namespace

void search_further(const Corridor& corridor, const Stretch& blank, std::size_t passes,
                    unsigned threads, Stretch& piece, Meter& meter, double work) {
  const auto walk_on = [&](std::size_t own_passes, double own_work, Stretch& stretch) {
    perturb(corridor, own_passes, threads, stretch, meter, own_work);
    stretch.reopen({0, stretch.tried.size()});
    prune(corridor, wide_budget, threads, stretch, meter);
  };
  if (!is_worth_restarting(corridor, piece.draft)) return walk_on(passes, work, piece);

  // A seed costs about as much as a pass, and its pruning counts its sites on the meter.
  const double walk_work = (work - static_cast<double>((starts - 1) * piece.sites())) / starts;
  const auto spans_once_fair = [&](Stretch& stretch) {
    walk_on(std::max<std::size_t>(passes / (starts + 1), 1), walk_work, stretch);
    Stretch fair = stretch;
    make_fair(corridor, threads, fair, meter);
    return fair.draft.spans();
  };
  const std::size_t spans = piece.draft.spans();
  std::size_t fewest = spans_once_fair(piece);
  Random random(piece.first_site);
  for (std::size_t start = 1; start < starts; ++start) {
    const std::vector<double> breaks =
        scattered_breaks(blank.draft.knots(), spans + start - 1, random);
    if (has_empty_span(breaks)) continue;
    Stretch other = blank;
    seed(corridor, breaks, threads, other, meter);
    prune(corridor, Budget::of(Effort::normal), threads, other, meter);
    if (const std::size_t count = spans_once_fair(other); count < fewest) {
      fewest = count;
      piece = std::move(other);
    }
  }
}

}  // namespace batten
