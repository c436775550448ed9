#include "papers/genetic/curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>

#include "fit/optimise/pieces.hpp"
#include "fit/squares/grow_to_error.hpp"
#include "fit/squares/smoothing.hpp"
#include "fit/squares/to_rms.hpp"
#include "fit/squares/to_size.hpp"
#include "fit/tolerance/seed.hpp"
#include "papers/genetic/choosing.hpp"
#include "papers/paper_methods.hpp"

namespace batten {
namespace {

/// With no goal, the search goes up to this many knots, or one for so many sites.
constexpr std::size_t default_knots = 50;
constexpr std::size_t sites_per_knot = 4;
/// For an RMS error it goes up to twice the knots of a search whose sites may slide, and these.
constexpr std::size_t spare_knots = 4;

class CurveEvolution {
 public:
  CurveEvolution(const Request& request, const Corridor& corridor)
      : request_(request),
        corridor_(corridor),
        fewest_(whole_stretch(corridor, {}, request.options.degree)) {}

  /// The control points with no knots to choose. A function's ring keeps a knot at its first x.
  [[nodiscard]] std::size_t fixed_controls() const { return fewest_.draft.degree + 1; }
  [[nodiscard]] std::size_t least_knots() const { return fewest_.draft.spans() - 1; }

  [[nodiscard]] std::vector<Individual> run(std::size_t least, std::size_t most) const {
    const FitOptions& options = request_.options;
    least = std::max(least, least_knots());
    return evolve({{least, 0},
                   {std::max(least, most), 0},
                   [&](const Genome& genome) { return evaluate(genome); }},
                  options.genetic, options.threads, options.progress);
  }

  [[nodiscard]] FitResult finish(const Individual& member) const {
    return finish_method(request_, corridor_, knots_of(member.genome), "genetic");
  }

 private:
  /// Genes count sites rather than parameters, so that knots go where the data is.
  [[nodiscard]] std::vector<double> knots_of(const Genome& genome) const {
    const std::vector<double>& t = corridor_.first_parameters();
    const std::size_t gaps = corridor_.lap - (corridor_.closed ? 0 : 1);
    std::vector<double> knots{t[0]};
    for (const double gene : genome[0]) {
      const double place = gene * static_cast<double>(gaps);
      const auto gap = static_cast<std::size_t>(place);
      const double knot = std::lerp(t[gap], t[gap + 1], place - std::floor(place));
      if (knot > knots.back() && knot < t[gaps]) knots.push_back(knot);
    }
    if (!corridor_.closed) knots.erase(knots.begin());
    return knots;
  }

  [[nodiscard]] Objectives evaluate(const Genome& genome) const {
    const FitOptions& options = request_.options;
    SquaresFitter fitter(corridor_);
    SquaresFit fit = fitter.fit_knots(stretch_on(corridor_, knots_of(genome), options.degree));
    if (options.smoothing && options.smoothing->epsilon) {
      smooth(corridor_, {*options.smoothing->epsilon}, fit.stretch);
      fit = fitter.measure(std::move(fit.stretch));
    }
    const std::size_t controls = genome[0].size() + fixed_controls();
    if (!fit.broken.empty() || !std::isfinite(fit.total) ||
        fit.stretch.draft.knots().controls() != controls)
      return {controls, HUGE_VAL, HUGE_VAL};
    const auto rows = static_cast<double>(request_.points.size());
    return {controls, corridor_.frame.unit * fit.worst,
            corridor_.frame.unit * std::sqrt((fit.total + corridor_.scatter) / rows)};
  }

  const Request& request_;
  const Corridor& corridor_;
  Stretch fewest_;
};

Corridor corridor_to_evolve_in(const Request& request) {
  const FitOptions& options = request.options;
  if (request.has_tolerance() && options.repair) return promised_corridor(request);
  return options.rms ? rms_corridor(request) : squares_corridor(request, options.tolerance);
}

/// The knots that a plain search needs for the goal. The genetic one need look no further.
std::size_t enough_knots(const Request& request, const Corridor& corridor) {
  const FitOptions& options = request.options;
  const Progress silent;
  Meter meter(silent, 1);
  if (options.rms) {
    SquaresFitter fitter(corridor);
    const SquaresFit plain = grow_to_error(fitter, whole_stretch(corridor, {}, options.degree),
                                           error_limit(corridor, *options.rms), meter);
    return 2 * plain.by_span.size() + spare_knots;
  }
  if (!request.has_tolerance()) return std::min(default_knots, corridor.lap / sites_per_knot);
  const Corridor promised = promised_corridor(request);
  Stretch stretch = whole_stretch(promised, named_corners(promised, options), options.degree);
  seed(promised, stretch.draft.copy_breaks(), options.threads, stretch, meter);
  return stretch.draft.spans();
}

}  // namespace

FitResult fit_genetically(const Request& request) {
  const FitOptions& options = request.options;
  const Corridor corridor = corridor_to_evolve_in(request);
  const CurveEvolution evolution(request, corridor);
  std::vector<Individual> members;
  if (options.controls) {
    check_controls(*options.controls, evolution.fixed_controls() + evolution.least_knots(),
                   request.points.size());
    const std::size_t knots = *options.controls - evolution.fixed_controls();
    members = evolution.run(knots, knots);
  } else {
    const std::size_t most = enough_knots(request, corridor);
    members = evolution.run(request.has_tolerance() || options.rms ? most / 4 : 0, most);
  }
  const std::optional<double> tolerance =
      request.has_tolerance() ? std::optional(corridor.frame.unit) : std::nullopt;
  FitResult result =
      evolution.finish(choose_member(members, tolerance, options.rms, request.points.size()));
  if (options.rms && result.report.rms_error > *options.rms) {
    throw GaveUp(fmt::format(
        "the genetic method gave up at an RMS error of {:.4g}; give it more generations",
        result.report.rms_error));
  }
  return result;
}

std::vector<FitResult> genetic_fits(const Request& request, std::size_t max_controls) {
  const Corridor corridor = squares_corridor(request);
  const CurveEvolution evolution(request, corridor);
  std::vector<FitResult> fits;
  for (const Individual& member :
       evolution.run(0, max_controls - std::min(max_controls, evolution.fixed_controls()))) {
    if (std::isfinite(member.objectives.rms_error)) fits.push_back(evolution.finish(member));
  }
  return fits;
}

}  // namespace batten
