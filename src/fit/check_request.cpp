#include "fit/check_request.hpp"

#include <fmt/format.h>

#include <cmath>

#include <batten/error.hpp>

#include "papers/parameterizations/spacing.hpp"
#include "path/fit_path.hpp"
#include "points/checks.hpp"
#include "support/names.hpp"

namespace batten {
namespace {

void require(bool condition, const char* message) {
  if (!condition) throw InvalidInput(message);
}

void check_angle(std::string_view name, double degrees) {
  if (!(degrees > 0 && degrees <= 180)) {
    throw InvalidInput(
        fmt::format("{} is {}; it must be above 0 and at most 180 degrees", name, degrees));
  }
}

void check_goal(const FitOptions& options) {
  const bool within = options.tolerance || !options.tolerances.empty();
  require((within ? 1 : 0) + (options.controls ? 1 : 0) + (options.rms ? 1 : 0) <= 1,
          "give only one of a tolerance, a number of control points and an RMS error");
  check_length("tolerance", options.tolerance);
  check_length("rms", options.rms);
  check_reserve(options.reserve);
  if (options.smoothing) {
    check_smoothing(*options.smoothing);
    require(!within && !options.rms,
            "smoothing goes with a number of control points or with no goal");
    require(options.degree > 1, "smoothing needs a degree of 2 or more");
  }
  require(options.method != Method::bisect || within, "the bisect method needs a tolerance");
  require(options.method != Method::curvature || !(options.controls || options.rms),
          "the curvature method takes a tolerance or no goal; its size follows from its angle");
}

void check_rows(std::string_view name, std::span<const std::size_t> rows, const Points& points,
                const FitOptions& options) {
  for (const std::size_t row : rows) {
    if (row >= points.size())
      throw InvalidInput(
          fmt::format("{} name row {}, and there are only {}", name, row + 1, points.size()));
    if (!options.weights.empty() && options.weights[row] == 0) {
      throw Infeasible(fmt::format("{} conflict with the weight of 0 at row {}", name, row + 1));
    }
  }
}

void check_shape(const FitOptions& options) {
  const bool slopes = options.monotone != Monotone::none || options.convex || options.concave;
  require(options.kind == Kind::function ||
              !(slopes || options.lower_bound || options.upper_bound || options.period),
          "monotone, convex, concave, bounds and a period are for functions");
  check_length("period", options.period);
  require(options.closed.value_or(true) || !options.period, "an open function has no period");
  require(std::isfinite(options.lower_bound.value_or(0) + options.upper_bound.value_or(0)),
          "the bounds must be finite");
  if (options.convex && options.concave)
    throw Infeasible("convex conflicts with concave everywhere");
  if (options.lower_bound.value_or(-HUGE_VAL) > options.upper_bound.value_or(HUGE_VAL)) {
    throw Infeasible("the lower bound conflicts with the upper bound everywhere");
  }
  if (slopes && options.closed.value_or(options.period.has_value())) {
    throw Infeasible("closed conflicts with monotone, convex and concave at the seam");
  }
}

/// Slopes that contradict the shape would only show after a long search.
void check_slopes(const FitOptions& options) {
  const auto slope = [](const std::vector<double>& tangent) {
    return tangent.empty() ? std::nan("") : tangent[1] / tangent[0];
  };
  const double start = slope(options.start_tangent);
  const double end = slope(options.end_tangent);
  const double sign = options.monotone == Monotone::up ? 1 : -1;
  if (options.monotone != Monotone::none && (sign * start < 0 || sign * end < 0)) {
    throw Infeasible(fmt::format("monotone conflicts with the tangent at the {}",
                                 sign * start < 0 ? "start" : "end"));
  }
  if ((options.convex && end < start) || (options.concave && end > start)) {
    throw Infeasible(fmt::format("{} conflicts with the tangents at the two ends",
                                 options.convex ? "convex" : "concave"));
  }
}

}  // namespace

void check_request(const Points& points, const FitOptions& options) {
  check_degree(options.degree);
  check_goal(options);
  check_angle("corner angle", options.corner_angle.value_or(180));
  check_angle("max angle", options.curvature.max_angle);
  check_angle("kink angle", options.bisect.kink_angle);
  check_genetic(options.genetic);
  check_parameterization(options.start);
  check_points(points, options.kind);
  check_parameters(points, options.kind, options.parameters);
  check_weights_and_tolerances(options.weights, options.tolerances, points.size());
  check_rows("the pins", options.pins, points, options);
  check_rows("the corners", options.corner_rows, points, options);
  check_tangent("start tangent", options.start_tangent, points, options.kind);
  check_tangent("end tangent", options.end_tangent, points, options.kind);
  check_shape(options);
  check_slopes(options);
  if (const char* obstacle = obstacle_to_segments(points, options))
    throw InvalidInput(
        fmt::format("the segments \"{}\" {}", name_of(segments_names, options.segments), obstacle));
}

}  // namespace batten
