#include "surface/request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <batten/error.hpp>

#include "fit/gate.hpp"
#include "points/bounds.hpp"
#include "points/checks.hpp"
#include "points/weights.hpp"
#include "surface/disputes.hpp"
#include "surface/knot_lines.hpp"

namespace batten {
namespace {

/// The share of the tolerance that is left for rounding, and that rounding as a share of a height.
constexpr double least_margin = 1e-6;
constexpr double rounding = 64 * std::numeric_limits<double>::epsilon();

void check_options(const SurfaceOptions& options, std::size_t rows) {
  const bool within = options.tolerance || !options.tolerances.empty();
  if ((within ? 1 : 0) + (options.controls ? 1 : 0) + (options.rms ? 1 : 0) > 1) {
    throw InvalidInput("give only one of a tolerance, numbers of control points and an RMS error");
  }
  if (options.smoothing.epsilon && (within || options.rms))
    throw InvalidInput("smoothing goes with numbers of control points or with no goal");
  if (options.method != Method::automatic && options.method != Method::genetic)
    throw InvalidInput("the methods for a surface are auto and genetic");
  check_length("tolerance", options.tolerance);
  check_length("rms", options.rms);
  check_reserve(options.reserve);
  check_degree(options.degree, 2);
  check_smoothing(options.smoothing);
  check_genetic(options.genetic);
  check_weights_and_tolerances(options.weights, options.tolerances, rows);
  if (!options.controls) return;
  const auto [nx, ny] = *options.controls;
  if (std::cmp_less_equal(std::min(nx, ny), options.degree) || nx > max_scattered_controls / ny) {
    throw InvalidInput(fmt::format(
        "controls is {},{}; each must be above the degree, and their product at most {}", nx, ny,
        max_scattered_controls));
  }
}

}  // namespace

SurfaceRequest::SurfaceRequest(const Points& all_points, const SurfaceOptions& all_options)
    : points(all_points), options(all_options) {
  if (points.dimension() != 3 || points.size() < 3) {
    throw InvalidInput(
        fmt::format("a surface needs at least 3 rows of x, y and z, not {} rows of {} columns",
                    points.size(), points.dimension()));
  }
  check_finite(points);
  check_options(options, points.size());
  const Bounds bounds = bounds_of(points);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (bounds.high[axis] - bounds.low[axis] > 1e-50) continue;
    throw InvalidInput(fmt::format("all the {} are the same; a surface needs an area", "xy"[axis]));
  }
  rows = counted_rows(points.size(), options.weights, {});
}

double SurfaceRequest::size() const {
  const auto [low, high] =
      std::ranges::minmax(rows, {}, [&](std::size_t row) { return points[row][2]; });
  return points[high][2] > points[low][2] ? points[high][2] - points[low][2] : 1;
}

Field SurfaceRequest::squares_field() const {
  return field_of(points, rows, size(), {}, options.weights);
}

Field SurfaceRequest::promised_field(std::optional<double> tolerance) const {
  const std::vector<double> own =
      row_tolerances(tolerance, picked(options.tolerances, rows), picked(options.weights, rows));
  const double least = own.empty() ? tolerance.value_or(0) : std::ranges::min(own);
  const Bounds bounds = bounds_of(points);
  const double noise = rounding * std::max(-bounds.low[2], bounds.high[2]);
  if (4 * noise > least) {
    throw InvalidInput(fmt::format(
        "tolerance is {}, which is below the rounding of this data; it must be at least {:.2g}",
        least, 4.4 * noise));
  }
  const double share = (1 - options.reserve) * (1 - std::max(least_margin, noise / least));
  std::vector<double> tolerances(own.empty() ? 0 : points.size());
  for (std::size_t k = 0; k < own.size(); ++k) tolerances[rows[k]] = share * own[k];
  Field field = field_of(points, rows, share * least, tolerances);
  field.margin = (1 - options.reserve) / share - 1;
  check_disputes(field);
  return field;
}

SurfaceResult SurfaceRequest::result(const Field& field, const Net& net,
                                     std::optional<double> chosen) const {
  SurfaceResult result{net.surface(field)};
  result.report.outliers = outliers;
  if (field.promised())
    result.report.tolerance =
        chosen ? chosen : largest_tolerance(options.tolerance, options.tolerances);
  // The genetic method measures its own results against an RMS error, and says how to reach it.
  SurfaceOptions terms = options;
  if (options.method == Method::genetic) terms.rms.reset();
  return pass_gate(points, terms, std::move(result));
}

}  // namespace batten
