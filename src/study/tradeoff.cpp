// Fits of many sizes, and the Pareto front among them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <batten/error.hpp>
#include <batten/tradeoff.hpp>

#include "fit/check_request.hpp"
#include "fit/gate.hpp"
#include "fit/row_subset.hpp"
#include "papers/genetic/curves.hpp"
#include "papers/genetic/surfaces.hpp"

namespace batten {
namespace {

/// The default limits on the size, for the ladder of `automatic` and for a genetic population.
constexpr std::size_t ladder_controls = 2000;
constexpr std::size_t genetic_controls = 50;
constexpr std::size_t genetic_surface_controls = 400;

/// Each rung of the ladder asks for this share of the error that the last one reached. The error of
/// a smooth shape falls so fast with its size that larger steps are then taken.
constexpr double rung = 0.8;
/// Below this share of the first error, or of the data, errors are rounding.
constexpr double least_tolerance_share = 1e-9;
constexpr int max_rungs = 80;

std::size_t size_of(const FitResult& result) { return result.spline.control_points().size(); }
std::size_t size_of(const SurfaceResult& result) { return result.surface.heights().size(); }
FitResult fit_any(const Points& points, const FitOptions& options) { return fit(points, options); }
SurfaceResult fit_any(const Points& points, const SurfaceOptions& options) {
  return fit_surface(points, options);
}

double error_of(const Report& report, ErrorMeasure measure) {
  return measure == ErrorMeasure::max ? report.max_error : report.rms_error;
}

/// The largest and the RMS length of what is fitted: the last `columns` of each row.
std::pair<double, double> norms_of(const Points& points, std::size_t columns) {
  double largest = 0;
  double sum = 0;
  for (std::size_t row = 0; row < points.size(); ++row) {
    const double length = norm(Vec(points[row].last(columns)));
    largest = std::max(largest, length);
    sum += square(length);
  }
  return {std::max(largest, 1e-90),
          std::max(std::sqrt(sum / static_cast<double>(points.size())), 1e-90)};
}

/// Fits to ever smaller errors, until the fits are too large or the data allows no less. Then
/// `note` says why.
template <class Options>
auto climb_ladder(const Points& points, Options options, ErrorMeasure measure, double magnitude,
                  std::size_t max_controls, std::string& note) {
  const Progress progress = std::exchange(options.progress, {});
  double done = 0;
  if (progress) options.progress = [&](double /*share*/) { return progress(done); };
  std::optional<double>& goal = measure == ErrorMeasure::max ? options.tolerance : options.rms;
  goal = 4 * magnitude;
  std::vector fits{fit_any(points, options)};
  double share = rung;
  for (int k = 0; k < max_rungs; ++k) {
    goal = share * std::min(*goal, error_of(fits.back().report, measure));
    if (*goal <
        least_tolerance_share * std::max(error_of(fits.front().report, measure), 1e-3 * magnitude))
      break;
    try {
      fits.push_back(fit_any(points, options));
    } catch (const Infeasible& error) {
      note = fmt::format("the front ends before an error of {:.4g}: {}", *goal, error.what());
      break;
    }
    const std::size_t size = size_of(fits.back());
    if (size > max_controls) break;
    const auto before = static_cast<double>(size_of(fits[fits.size() - 2]));
    share = static_cast<double>(size) < 1.05 * before ? std::max(share * rung, 0.4)
                                                      : std::min(share / rung, rung);
    done = std::max(done, static_cast<double>(size) / static_cast<double>(max_controls));
  }
  return fits;
}

/// With the logarithm of the error drawn against the size, the point that is farthest below the
/// line between the ends (Satopää et al. 2011).
std::size_t knee_of(const Tradeoff& tradeoff) {
  const std::vector<FrontPoint>& front = tradeoff.front;
  const auto height = [&](const FrontPoint& point) {
    return std::log(std::max(
        tradeoff.measure == ErrorMeasure::max ? point.max_error : point.rms_error, 1e-100));
  };
  std::size_t knee = front.size() - 1;
  double deepest = 0;
  for (std::size_t i = 1; i + 1 < front.size(); ++i) {
    const double across = static_cast<double>(front[i].controls - front[0].controls) /
                          static_cast<double>(front.back().controls - front[0].controls);
    const double down =
        (height(front[0]) - height(front[i])) / (height(front[0]) - height(front.back()));
    if (down - across <= deepest) continue;
    deepest = down - across;
    knee = i;
  }
  return knee;
}

/// Moves the fits that no smaller one matches to `kept`, and describes them.
template <class Result>
void find_front(std::vector<Result> fits, std::pair<double, double> norms, std::size_t max_controls,
                Tradeoff& tradeoff, std::vector<Result>& kept) {
  std::ranges::stable_sort(fits, {}, [&](const Result& result) {
    return std::pair(size_of(result), error_of(result.report, tradeoff.measure));
  });
  for (Result& result : fits) {
    const Report& report = result.report;
    if (!kept.empty()) {
      const double least = error_of(kept.back().report, tradeoff.measure);
      if (size_of(result) > max_controls || error_of(report, tradeoff.measure) >= least ||
          least < 1e-14 * norms.first)
        continue;
    }
    tradeoff.front.push_back({size_of(result), report.max_error, report.rms_error,
                              report.max_error / norms.first, report.rms_error / norms.second});
    kept.push_back(std::move(result));
  }
  if (kept.empty())
    throw GaveUp("the search found no spline of these sizes that meets the constraints");
  tradeoff.knee = knee_of(tradeoff);
}

/// The smallest fit is on the front even if it is above a default limit, but not the user's.
void check_limit(const Tradeoff& tradeoff, const TradeoffOptions& limits) {
  const std::size_t least = tradeoff.front.front().controls;
  if (least <= limits.max_controls.value_or(least)) return;
  throw Infeasible(fmt::format("max controls is {}, but the smallest fit has {} control points",
                               limits.max_controls.value_or(0), least));
}

template <class Options>
void check_no_goal(const Options& options) {
  if (options.tolerance || options.controls || options.rms || !options.tolerances.empty()) {
    throw InvalidInput(
        "a trade-off covers every size, so it takes no tolerance, RMS error or number of control "
        "points");
  }
  if (options.method != Method::automatic && options.method != Method::genetic)
    throw InvalidInput("the methods for a trade-off are auto and genetic");
  if (options.robust && options.method == Method::genetic)
    throw InvalidInput("a genetic trade-off cannot be robust; give outliers a weight of 0");
}

}  // namespace

Tradeoff tradeoff(const Points& points, const FitOptions& options, const TradeoffOptions& limits) {
  check_no_goal(options);
  check_request(points, options);
  if (options.log != LogAxes::none)
    throw InvalidInput("a trade-off takes no log axes; give it the logarithms");
  const bool genetic = options.method == Method::genetic;
  const std::size_t most = limits.max_controls.value_or(std::min(
      genetic ? genetic_controls : ladder_controls, std::max<std::size_t>(points.size() / 2, 8)));
  const std::pair norms = norms_of(points, options.kind == Kind::function ? 1 : points.dimension());
  Tradeoff result{limits.measure};
  std::vector<FitResult> fits;
  if (genetic) {
    const Request whole{points, options};
    const RowSubset subset(whole, weightless_rows(options.weights));
    fits = genetic_fits(subset.request(), most);
    for (FitResult& member : fits)
      member = pass_gate(points, options, subset.widen(std::move(member)));
  } else {
    fits = climb_ladder(points, options, limits.measure, norms.first, most, result.note);
  }
  find_front(std::move(fits), norms, most, result, result.fits.splines);
  check_limit(result, limits);
  return result;
}

Tradeoff tradeoff(const Points& points, const SurfaceOptions& options,
                  const TradeoffOptions& limits) {
  check_no_goal(options);
  const SurfaceRequest request(points, options);
  const bool genetic = options.method == Method::genetic;
  const std::size_t most =
      limits.max_controls.value_or(std::min(genetic ? genetic_surface_controls : ladder_controls,
                                            std::max<std::size_t>(points.size() / 2, 36)));
  const std::pair norms = norms_of(points, 1);
  Tradeoff result{limits.measure};
  find_front(genetic
                 ? genetic_fits(request, most)
                 : climb_ladder(points, options, limits.measure, norms.first, most, result.note),
             norms, most, result, result.fits.surfaces);
  check_limit(result, limits);
  return result;
}

}  // namespace batten
