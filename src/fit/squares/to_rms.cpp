#include "fit/squares/to_rms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include <batten/error.hpp>

#include "fit/optimise/pieces.hpp"
#include "fit/squares/grow_to_error.hpp"
#include "fit/squares/knot_editor.hpp"
#include "fit/squares/least_error.hpp"
#include "points/weights.hpp"

namespace batten {
namespace {

/// Corners and jitter are judged at this many times the RMS error: about the largest error.
constexpr double scale_per_rms = 2;

/// Knots go in the order of their worth, at a price that doubles from this share of the error for
/// each degree of freedom. It ends when less than `spent_share` of that error is left to spend.
constexpr double first_price_share = 0.25;
constexpr double spent_share = 0.2;

/// Windows cannot move a knot far. Settling the whole can, and if it gains this share of the error,
/// pruning has more to spend.
constexpr Depth whole_settling{30, 1e-3};
constexpr double least_settling_gain = 0.05;
constexpr int max_settlings = 3;

SquaresFit pruned(SquaresFitter& fitter, SquaresFit fit, double limit, Meter& meter) {
  KnotEditor editor(fitter, std::move(fit), meter);
  const double first_price = first_price_share * limit / editor.freedom();
  for (int doublings = 0; std::ldexp(first_price, doublings) < 2 * limit; ++doublings) {
    editor.turn();
    editor.prune(std::ldexp(first_price, doublings), limit);
    if (editor.total() > (1 - spent_share / editor.freedom()) * limit) break;
  }
  assert(editor.total() <= limit);
  SquaresFit result = std::move(editor).finish();
  if (result.strays.empty()) return result;
  SquaresFit confined = fitter.confine(result, whole_settling);
  return confined.strays.empty() && confined.total <= limit ? confined : result;
}

}  // namespace

Corridor rms_corridor(const Request& request, std::optional<double> scale) {
  Corridor corridor = squares_corridor(request, scale);
  const std::vector<double> weights = relative_weights(request.options.weights);
  double closing = 0;
  for (std::size_t row = 0; row < corridor.site_of_row.size(); ++row) {
    if (corridor.site_of_row[row] == corridor.lap) closing += weights.empty() ? 1 : weights[row];
  }
  for (std::size_t site = 0; site < corridor.size(); site += corridor.lap)
    corridor.weights[site] += closing;
  return corridor;
}

// The weights of the rows have a mean of 1, so rows x rms^2 = the error of the sites + the scatter.
// Rounding moves no point by more than the margin, and so by the triangle inequality nor the RMS.
double error_limit(const Corridor& corridor, double rms) {
  const auto rows = static_cast<double>(corridor.site_of_row.size());
  const double unit = corridor.frame.unit;
  const auto refuse_below = [&](double error, const std::string& cause) {
    const double least = unit * std::sqrt(error / rows);
    if (rms >= least) return;
    throw Infeasible(fmt::format("{} an RMS error of no less than {:.6g}", cause, least), least);
  };
  refuse_below(corridor.scatter, "the rows that share a parameter allow");
  refuse_below(corridor.scatter + least_error(corridor),
               fmt::format("with {}, the rows allow", names_of(corridor.constraints)));
  // An RMS error that is itself near the margin is still worth a try.
  const double aim = std::max(rms / unit - corridor.margin, rms / unit / 2);
  return std::max(square(aim) * rows - corridor.scatter, 0.0);
}

FitResult fit_to_rms(const Request& request, double rms) {
  const FitOptions& options = request.options;
  Corridor corridor = rms_corridor(request, scale_per_rms * rms);
  const double limit = error_limit(corridor, rms);
  Meter meter(options.progress, 1);
  corridor.corners = corners_of(corridor, options);
  const Stretch start = whole_stretch(corridor, corridor.corners, options.degree);
  SquaresFitter fitter(corridor);
  SquaresFit fit = pruned(fitter, grow_to_error(fitter, start, limit, meter), limit, meter);
  for (int round = 0; round < max_settlings; ++round) {
    SquaresFit settled =
        fitter.confine(fitter.polish(fit.stretch, fit.typical_error(), whole_settling),
                       whole_settling, SquaresFitter::brief_stiffenings);
    if (!(settled.total < (1 - least_settling_gain) * fit.total) || !settled.as_sound_as(fit) ||
        settled.strays.size() > fit.strays.size())
      break;
    settled.stretch.reopen({0, settled.stretch.tried.size()});
    fit = pruned(fitter, std::move(settled), limit, meter);
  }
  FitResult result = squares_result(request, corridor, std::move(fit));
  if (result.report.rms_error > rms) {
    throw GaveUp(fmt::format("the search gave up: rounding raised its RMS error to {:.6g}",
                             result.report.rms_error));
  }
  return result;
}

}  // namespace batten
