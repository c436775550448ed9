#include "fit/log_request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

#include "fit/check_request.hpp"
#include "points/checks.hpp"
#include "spline/log_axes.hpp"

namespace batten {
namespace {

/// Checks what only log axes ask, and returns the options for the logarithms.
template <class Options>
Options plain_options(const Points& rows, Options options) {
  if (options.kind != Kind::function) throw InvalidInput("log axes are for functions, not curves");
  if (has_log_x(options.log) && options.closed.value_or(false))
    throw InvalidInput("a periodic function cannot have a logarithmic x");
  // A direction (dx, dy) at a row becomes (dx / x, dy / y).
  std::array<std::size_t, 2> ends{};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row][0] < rows[ends[0]][0]) ends[0] = row;
    if (rows[row][0] > rows[ends[1]][0]) ends[1] = row;
  }
  for (const auto& [tangent, row] :
       {std::pair(&options.start_tangent, ends[0]), std::pair(&options.end_tangent, ends[1])}) {
    if (tangent->size() != 2) continue;
    if (has_log_x(options.log)) (*tangent)[0] /= rows[row][0];
    if (has_log_y(options.log)) (*tangent)[1] /= rows[row][1];
  }
  options.log = LogAxes::none;
  return options;
}

FitResult in_own_values(const Points& rows, LogAxes axes, FitResult result) {
  result.spline = result.spline.on_axes(axes);
  // That of a logarithmic y stays as it is, and so is relative.
  if (std::optional<Spline>& error = result.report.standard_error; error && has_log_x(axes))
    error = error->on_axes(LogAxes::x);
  for (std::size_t row = 0; row < rows.size(); ++row) result.parameters[row] = rows[row][0];
  return result;
}

}  // namespace

Points logarithms_of(const Points& rows, LogAxes axes) {
  Points logarithms = rows;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (!(axis == 0 ? has_log_x(axes) : has_log_y(axes))) continue;
      double& value = logarithms[row][axis];
      if (!(value > 0)) {
        throw InvalidInput(fmt::format("{} is {} in row {}; on a log axis it must be positive",
                                       "xy"[axis], value, row + 1));
      }
      value = std::log(value);
    }
  }
  return logarithms;
}

FitResult fit_on_log_axes(const Points& points, const FitOptions& options) {
  check_request(points, options);
  FitOptions plain = plain_options(points, options);
  if (has_log_x(options.log) && options.period)
    throw InvalidInput("a periodic function cannot have a logarithmic x");
  const Points logarithms = logarithms_of(points, options.log);
  if (!has_log_y(options.log)) return in_own_values(points, options.log, fit(logarithms, plain));

  // Within ln(1 + T) of ln y, a value is within T y of y on both sides.
  if (plain.tolerance) plain.tolerance = std::log1p(*plain.tolerance);
  for (double& tolerance : plain.tolerances) tolerance = std::log1p(tolerance);
  if (plain.upper_bound <= 0 && plain.upper_bound)
    throw Infeasible("a function with a logarithmic y is positive, so its upper bound must be too");
  if (plain.upper_bound) plain.upper_bound = std::log(*plain.upper_bound);
  plain.lower_bound =
      plain.lower_bound > 0 ? std::optional(std::log(plain.lower_bound.value_or(1))) : std::nullopt;

  FitResult result = in_own_values(points, options.log, fit(logarithms, plain));
  Report& report = result.report;
  report.max_error = std::expm1(report.max_error);
  if (report.tolerance)
    report.tolerance =
        report.tolerance == plain.tolerance ? options.tolerance : std::expm1(*report.tolerance);
  return result;
}

FitResult interpolate_on_log_axes(const Points& points, const InterpolateOptions& options) {
  check_points(points, options.kind);
  const InterpolateOptions plain = plain_options(points, options);
  return in_own_values(points, options.log, interpolate(logarithms_of(points, options.log), plain));
}

}  // namespace batten
