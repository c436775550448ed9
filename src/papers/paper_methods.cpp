#include "papers/paper_methods.hpp"

#include <algorithm>

#include "fit/certify/certifier.hpp"
#include "fit/optimise/pieces.hpp"
#include "fit/tolerance/prune.hpp"
#include "fit/tolerance/seed.hpp"
#include "fit/tolerance/to_tolerance.hpp"
#include "papers/bisection/bisection.hpp"
#include "papers/curvature/curvature.hpp"
#include "spline/knot_vectors.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// A method's own corner is the same as one that was found if it is within this many sites.
constexpr std::size_t corner_reach = 4;

/// Data is long and dense beyond so many sites in all, and so many to a span.
constexpr std::size_t long_sites = 20'000;
constexpr std::size_t dense_sites = 20;

/// Repair gives back what it can of the knots that it added. The method's own may move for that.
constexpr Budget repair_budget{.reach = 2, .steps = 20, .patience = 5, .revisit = 0};

/// Puts a corner at each of the sites. It takes the place of the knots in the gaps beside it, and
/// of the method's own corners nearby.
std::vector<double> with_corners(const Corridor& corridor, std::span<const std::size_t> sites,
                                 std::size_t degree, const std::vector<double>& knots) {
  const std::vector<double>& t = corridor.first_parameters();
  std::vector<double> merged;
  for (const std::size_t site : sites) merged.insert(merged.end(), degree, t[site]);
  const auto is_corner = [&](std::size_t site) {
    return (corridor.closed || site < corridor.lap) &&
           std::ranges::binary_search(sites, site % corridor.lap);
  };
  for (const double knot : knots) {
    const std::size_t reach =
        std::ranges::equal_range(knots, knot).size() >= degree && degree > 1 ? corner_reach : 1;
    const std::size_t lap = corridor.closed ? reach * corridor.lap : 0;
    bool replaced = false;
    for (std::size_t site = count_up_to(t, knot, 0) + lap - reach;
         site != count_below(t, knot) + lap + reach; ++site)
      replaced |= is_corner(site);
    if (!replaced) merged.push_back(knot);
  }
  std::ranges::sort(merged);
  return merged;
}

/// Gives `stretch` its least-squares fit, and returns whether that keeps the promise.
bool passes_as_it_is(const Corridor& corridor, Stretch& stretch) {
  SquaresFit fit = SquaresFitter(corridor).fit_knots(std::move(stretch));
  stretch = std::move(fit.stretch);
  PowerForm form;
  form.assign(stretch.draft);
  return fit.broken.empty() && Certifier(corridor).check(form, stretch.samples(corridor)).empty();
}

void repair(const Request& request, const Corridor& corridor, Stretch& stretch) {
  // A genetic search that was stopped still owes its best so far.
  const FitOptions& options = request.options;
  const Progress progress = options.method == Method::genetic ? Progress() : options.progress;
  Meter meter(progress, static_cast<double>(stretch.sites()));
  const std::vector<double> own = stretch.draft.copy_breaks();
  seed(corridor, own, options.threads, stretch, meter);
  for (std::size_t j = 0; j < stretch.tried.size(); ++j) {
    if (std::ranges::binary_search(own, stretch.draft.knot_values[j])) stretch.tried[j] = 1;
  }
  prune(corridor, repair_budget, options.threads, stretch, meter);
}

}  // namespace

Stretch stretch_on(const Corridor& corridor, const std::vector<double>& knots, int degree) {
  if (!corridor.closed || knots.empty()) {
    Stretch stretch = whole_stretch(corridor, {}, degree);
    std::vector<double>& values = stretch.draft.knot_values;
    values.insert(values.begin() + degree + 1, knots.begin(), knots.end());
    return stretch;
  }
  const std::vector<double>& t = corridor.first_parameters();
  Stretch ring = ring_from(corridor, knots.front(), degree);
  std::vector<double> breaks = knots;
  breaks.push_back(knots.front() + (t[corridor.lap] - t[0]));
  for (double& parameter : ring.parameters) parameter = std::min(parameter, breaks.back());
  fill_ring(ring.draft.degree, breaks);
  ring.draft.knot_values = periodic_knots(breaks, ring.draft.degree);
  return ring;
}

FitResult finish_method(const Request& request, const Corridor& corridor, std::vector<double> knots,
                        const char* method) {
  const FitOptions& options = request.options;
  const std::size_t own_spans = stretch_on(corridor, knots, options.degree).draft.spans();
  knots = with_corners(
      corridor,
      corridor.promised ? corners_of(corridor, options) : named_corners(corridor, options),
      static_cast<std::size_t>(options.degree), knots);
  Stretch stretch = stretch_on(corridor, knots, options.degree);
  if (!corridor.promised) {
    FitResult result =
        squares_result(request, corridor, SquaresFitter(corridor).fit_knots(std::move(stretch)));
    result.report.method = method;
    return result;
  }
  // On long dense data the repair's first fit, on samples, is as good and needs half the memory.
  const bool long_and_dense =
      stretch.sites() > std::max(long_sites, dense_sites * stretch.draft.spans());
  if (long_and_dense || !passes_as_it_is(corridor, stretch)) repair(request, corridor, stretch);
  const std::size_t spans = stretch.draft.spans();
  FitResult result = result_within(request, corridor, {&stretch, 1});
  result.report.method = method;
  result.report.repair_knots = spans - std::min(spans, own_spans);
  return result;
}

std::optional<FitResult> recover_knots(const Request& request, std::size_t controls) {
  const FitOptions& options = request.options;
  const auto degree = static_cast<std::size_t>(options.degree);
  const Corridor corridor = promised_corridor(request);
  // It can be stopped, but comes after the progress that is shown.
  const Progress progress = [&](double) { return !options.progress || options.progress(1); };
  Meter meter(progress, 1);
  const std::vector<double> knots =
      with_corners(corridor, corners_of(corridor, options), degree,
                   bisection_knots(corridor, degree, options.bisect, options.threads, meter));
  Stretch stretch = stretch_on(corridor, knots, options.degree);
  if (stretch.draft.knots().controls() >= controls || !passes_as_it_is(corridor, stretch))
    return {};
  return result_within(request, corridor, {&stretch, 1});
}

FitResult fit_by_paper(const Request& request) {
  const FitOptions& options = request.options;
  const Corridor corridor = request.has_tolerance() && options.repair
                                ? promised_corridor(request)
                                : squares_corridor(request, options.tolerance);
  if (options.method == Method::curvature)
    return finish_method(request, corridor, curvature_knots(corridor, options.curvature),
                         "curvature");
  Meter meter(options.progress, 2 * static_cast<double>(corridor.lap));
  return finish_method(request, corridor,
                       bisection_knots(corridor, static_cast<std::size_t>(options.degree),
                                       options.bisect, options.threads, meter),
                       "bisect");
}

}  // namespace batten
