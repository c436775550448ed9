#include "fit/paper_methods.hpp"

#include <algorithm>

#include "fit/certify.hpp"
#include "fit/pieces.hpp"
#include "fit/seed.hpp"
#include "fit/within.hpp"
#include "knots/bisection.hpp"
#include "knots/curvature.hpp"
#include "spline/knot_vectors.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// Puts a corner at each of the sites, in the place of the knots in the gaps beside it. Where the
/// method has a corner there already, that stays.
void add_corners(const Corridor& corridor, std::span<const std::size_t> sites, std::size_t degree,
                 std::vector<double>& knots) {
  const std::vector<double>& t = corridor.first_parameters();
  std::vector<double> merged;
  auto next = knots.begin();
  for (const std::size_t site : sites) {
    const auto first = std::upper_bound(next, knots.end(), t[site > 0 ? site - 1 : 0]);
    const auto last = std::lower_bound(first, knots.end(), t[site + 1]);
    if (static_cast<std::size_t>(last - first) >= degree && first[0] == last[-1]) continue;
    merged.insert(merged.end(), next, first);
    repeat_knot(t[site], degree, merged);
    next = last;
  }
  merged.insert(merged.end(), next, knots.end());
  knots = std::move(merged);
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
  const bool find_corners = corridor.promised && options.method != Method::bisect;
  add_corners(corridor, corners_of(corridor, options, find_corners),
              static_cast<std::size_t>(options.degree), knots);
  SquaresFit fit = SquaresFitter(corridor).fit_knots(stretch_on(corridor, knots, options.degree));
  if (!corridor.promised) {
    FitResult result = squares_result(request, corridor, std::move(fit));
    result.report.method = method;
    return result;
  }
  Stretch& stretch = fit.stretch;
  PowerForm form;
  form.assign(stretch.draft);
  if (!fit.broken.empty() || !Certifier(corridor).check(form, stretch.samples(corridor)).empty()) {
    // A genetic search that was stopped still owes its best so far.
    const Progress progress = options.method == Method::genetic ? Progress() : options.progress;
    Meter meter(progress, 1);
    seed(corridor, stretch.draft.copy_breaks(), stretch, meter);
  }
  const std::size_t spans = stretch.draft.spans();
  FitResult result = certified_result(request, corridor, {&stretch, 1});
  result.report.method = method;
  result.report.repair_knots = spans - std::min(spans, own_spans);
  return result;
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
