#include "fit/gate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

#include "fit/certify/constraint_check.hpp"
#include "fit/certify/excess.hpp"
#include "path/path_result.hpp"
#include "points/bounds.hpp"
#include "points/error_sum.hpp"
#include "points/rounding.hpp"
#include "points/weights.hpp"

namespace batten {
namespace {

/// Pins, tangents, shape and interpolation are exact to this share of the tolerance, or where there
/// is none, of the size of the data.
constexpr double exact_share = 1e-6;

/// Without a tolerance, a curve is held against the corridor of so many times its largest error.
constexpr double stray_factor = 2;

[[noreturn]] void reject(std::string_view fault) {
  throw GaveUp(fmt::format("the search gave up: its result {}", fault));
}

/// The errors of the rows that count, as they are measured one by one.
class Tally {
 public:
  explicit Tally(std::span<const double> weights) : weights_(weights) {}

  void add(std::size_t row, double error, double tolerance) {
    if (!std::isfinite(error)) reject(fmt::format("is not a number at row {}", row + 1));
    sum_.add(error, weights_.empty() ? 1 : weights_[row]);
    if (error - tolerance > excess) {
      excess = error - tolerance;
      worst_row = row;
    }
  }

  /// `rounding` must be left of each tolerance for whoever evaluates the result.
  void settle(Report& report, std::optional<double> rms, double rounding) const {
    sum_.state_in(report);
    if (report.tolerance && excess > -rounding) {
      reject(fmt::format("misses the tolerance of row {} by {:.3g}", worst_row + 1,
                         excess + rounding));
    }
    if (report.rms_error > rms.value_or(HUGE_VAL))
      reject(fmt::format("has an RMS error of {:.6g}", report.rms_error));
  }

  double excess = -HUGE_VAL;
  std::size_t worst_row = 0;

 private:
  std::span<const double> weights_;
  ErrorSum sum_;
};

/// The box of what is fitted: the last `columns` of the rows.
Bounds bounds_of_last(const Points& points, std::size_t columns) {
  const Bounds bounds = bounds_of(points);
  return {Vec(bounds.low.span().last(columns)), Vec(bounds.high.span().last(columns))};
}

/// A search that was asked for a tolerance may not leave it out of the report, or report a looser
/// one.
template <class Options>
void check_claim(const Options& options, const Report& report) {
  if (!options.tolerance && options.tolerances.empty()) return;
  if (!report.tolerance && !options.repair && options.method != Method::automatic) return;
  if (!report.tolerance || *report.tolerance > options.tolerance.value_or(HUGE_VAL))
    reject("is not certified for the tolerance");
}

void check_parameters(const Promise& promise, const FitOptions& options, const FitResult& result) {
  const Spline& spline = result.spline;
  for (std::size_t i = 0; i < promise.size(); ++i) {
    const std::size_t row = promise.row(i);
    if (!options.parameters.empty() && result.parameters[row] != options.parameters[row])
      reject(fmt::format("has another parameter for row {}", row + 1));
    if (i > 0 && !(promise.parameter(i) >= promise.parameter(i - 1)))
      reject(fmt::format("has parameters that decrease at row {}", row + 1));
  }
  const double first = promise.parameter(0);
  const double last = promise.parameter(promise.size() - 1);
  if (!spline.closed() && (first != spline.start() || last != spline.end()))
    reject("does not run from the first row to the last");
  if (last - first > (spline.end() - spline.start()) * (1 + exact_share))
    reject("has parameters that cover more than one period");
}

void check_tangents(const Spline& spline, std::span<const double> start_tangent,
                    std::span<const double> end_tangent, double first, double precision) {
  if (!heads_along(spline, first, Side::after, start_tangent, precision))
    reject("misses the start tangent");
  if (!heads_along(spline, spline.closed() ? first : spline.end(), Side::before, end_tangent,
                   precision))
    reject("misses the end tangent");
}

void check_constraints(const Points& points, const Promise& promise, const FitOptions& options,
                       const FitResult& result, double precision) {
  const Spline& spline = result.spline;
  for (const std::size_t row : options.pins) {
    if (!passes_through(spline, result.parameters[row], points[row].last(spline.dimension()),
                        precision))
      reject(fmt::format("misses the pin at row {}", row + 1));
  }
  // The first row of a periodic function need not fall on the start of its range.
  double first = HUGE_VAL;
  for (std::size_t i = 0; i < promise.size(); ++i)
    first = std::min(first, result.parameters[promise.row(i)]);
  check_tangents(spline, options.start_tangent, options.end_tangent, first, precision);
  if (const char* shape = broken_shape(spline, options, precision))
    reject(fmt::format("is not {}", shape));
}

Points evaluate_at_rows(const Points& points, Kind kind, const FitResult& result) {
  if (result.parameters.size() != points.size()) reject("lacks a parameter for each row");
  for (std::size_t row = 0; kind == Kind::function && row < points.size(); ++row) {
    if (result.parameters[row] != points[row][0])
      reject(fmt::format("has another x for row {}", row + 1));
  }
  return evaluate(result, result.parameters);
}

}  // namespace

FitResult pass_gate(const Points& points, const FitOptions& options, FitResult result) {
  Report& report = result.report;
  const Spline& spline = result.spline;
  check_claim(options, report);
  const Points fitted = evaluate_at_rows(points, options.kind, result);
  const Promise promise(points, options, result);
  check_parameters(promise, options, result);

  Tally tally(options.weights);
  std::vector<double> errors(promise.size());
  const Bounds bounds = with_dimension(spline.dimension(), [&]<std::size_t D>(Constant<D>) {
    BoundsIn<D> box{Vector<D>(promise.target(0)), Vector<D>(promise.target(0))};
    for (std::size_t i = 0; i < promise.size(); ++i) {
      const Vector<D> target(promise.target(i));
      errors[i] = distance(Vector<D>(fitted[promise.row(i)]), target);
      tally.add(promise.row(i), errors[i], promise.tolerance(i));
      box.include(target);
    }
    return box.general();
  });
  const double rounding = evaluation_rounding * bounds.magnitude();
  tally.settle(report, options.rms, rounding);

  const double scale = report.tolerance.value_or(bounds.diagonal() + report.max_error);
  const double precision = exact_share * scale + 4 * engine_rounding * bounds.magnitude();
  check_constraints(points, promise, options, result, precision);

  report.slack = report.stray = std::nullopt;
  if (report.tolerance) {
    const Excess excess =
        result.path
            ? excess_between_rows(promise, *result.path, errors, {tally.excess}, options.threads)
            : excess_between_rows(promise, spline, errors, {tally.excess}, options.threads);
    if (excess.amount > -rounding) {
      reject(fmt::format("strays {:.3g} beyond the tolerance after row {}",
                         excess.amount + rounding, promise.row(excess.index) + 1));
    }
    report.slack = -excess.amount - rounding;
    // Rows with tolerances of their own can leave less than the stand-in was made for.
    if (result.path && stand_in_precision(report) == report.slack)
      result.spline = result.path->to_spline(stand_in_precision(report));
  } else if (spline.kind() == Kind::curve) {
    const Excess allowed{stray_factor * report.max_error + exact_share * scale + rounding};
    const Excess excess = excess_between_rows(promise, spline, errors, allowed, options.threads);
    if (excess.amount > allowed.amount) report.stray = excess.amount;
  }
  return result;
}

FitResult pass_gate(const Points& points, const InterpolateOptions& options, FitResult result) {
  const Spline& spline = result.spline;
  const Points fitted = evaluate_at_rows(points, options.kind, result);
  Tally tally({});
  for (std::size_t row = 0; row < points.size(); ++row)
    tally.add(row, distance(Vec(fitted[row]), Vec(points[row].last(spline.dimension()))), 0);
  tally.settle(result.report, {}, 0);

  const Bounds bounds = bounds_of_last(points, spline.dimension());
  const double precision = interpolation_precision(bounds);
  if (tally.excess > precision && !(options.virtual_knots && options.virtual_knots->beta)) {
    reject(fmt::format("misses row {}, as the parameters are so uneven that rounding takes over",
                       tally.worst_row + 1));
  }
  check_tangents(spline, options.start_tangent, options.end_tangent, spline.start(), precision);
  return result;
}

SurfaceResult pass_gate(const Points& points, const SurfaceOptions& options, SurfaceResult result) {
  Report& report = result.report;
  check_claim(options, report);
  const std::vector<std::size_t> rows =
      counted_rows(points.size(), options.weights, report.outliers);
  const double common = report.tolerance.value_or(0);
  const std::vector<double> own =
      row_tolerances(common, picked(options.tolerances, rows), picked(options.weights, rows));
  const std::vector<double> heights = result.surface.evaluate(points);
  Tally tally(options.weights);
  for (std::size_t i = 0; i < rows.size(); ++i)
    tally.add(rows[i], std::abs(heights[rows[i]] - points[rows[i]][2]),
              own.empty() ? common : own[i]);
  const double rounding = evaluation_rounding * bounds_of_last(points, 1).magnitude();
  tally.settle(report, options.rms, rounding);
  if (report.tolerance) report.slack = -tally.excess - rounding;
  return result;
}

double interpolation_precision(const Bounds& bounds) {
  // Solving loses some digits more than evaluating does.
  constexpr double solved_rounding = 1e-12;
  return exact_share * bounds.diagonal() + solved_rounding * bounds.magnitude();
}

}  // namespace batten
