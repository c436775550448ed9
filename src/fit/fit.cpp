#include <chrono>
#include <utility>

#include <batten/fit.hpp>

#include "fit/assemble.hpp"
#include "fit/check_request.hpp"
#include "fit/pieces.hpp"
#include "fit/sized.hpp"

namespace batten {
namespace {

FitResult fit_within(const Points& points, const FitOptions& options, double tolerance) {
  const Corridor corridor = corridor_for(points, options, tolerance);
  std::vector<Stretch> pieces = pieces_of(corridor, options);
  fit_pieces(corridor, options, pieces);
  SiteFit fit = assemble(corridor, points, pieces);
  certify_result(corridor, fit);
  FitResult result = result_for_rows(corridor, points, std::move(fit));
  result.report.tolerance = tolerance;
  return result;
}

}  // namespace

FitResult fit(const Points& points, const FitOptions& options) {
  const auto started = std::chrono::steady_clock::now();
  check_request(points, options);
  FitResult result = options.tolerance ? fit_within(points, options, *options.tolerance)
                                       : fit_to_size(points, options, options.controls.value_or(0));
  result.report.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  return result;
}

}  // namespace batten
