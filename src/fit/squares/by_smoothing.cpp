#include "fit/squares/by_smoothing.hpp"

#include <cmath>

#include "fit/optimise/pieces.hpp"
#include "fit/squares/least_squares.hpp"

namespace batten {
namespace {

/// A knot at each site makes the classical smoothing spline. Long data gets this many at most: the
/// freedom that a smooth fit can use grows more slowly still, and the equations keep their digits.
std::size_t most_smoothing_knots(std::size_t sites) {
  return 500 + static_cast<std::size_t>(10 * std::sqrt(sites));
}

}  // namespace

FitResult fit_by_smoothing(const Request& request) {
  const Corridor corridor = squares_corridor(request);
  SquaresFit fit{
      whole_stretch(corridor, named_corners(corridor, request.options), request.options.degree)};
  std::vector<double> breaks = fit.stretch.draft.copy_breaks();
  const std::size_t sites = fit.stretch.sites();
  const std::size_t stride = 1 + sites / most_smoothing_knots(sites);
  for (std::size_t i = stride; i < sites; i += stride)
    repeat_knot(fit.stretch.parameters[i], 1, breaks);
  return squares_result(request, corridor, SquaresFitter(corridor).refit(fit, breaks));
}

}  // namespace batten
