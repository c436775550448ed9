#include "tests/cpp/trial.hpp"

#include <fmt/format.h>

#include <cmath>

#include "tests/cpp/promise.hpp"
#include "tests/cpp/random_request.hpp"
#include "tests/cpp/trial_time.hpp"
#include "tests/cpp/written.hpp"

namespace batten::testing {
namespace {

/// The share of short fits that are written in every format and read back.
constexpr double written_share = 0.1;
constexpr std::size_t most_written_rows = 500;

std::string_view broken_report(const Points& points, const FitOptions& options,
                               const FitResult& result) {
  const Report& report = result.report;
  // A request leaves `closed` unset only where its rows or its period make a loop.
  if (result.spline.degree() != options.degree ||
      result.spline.closed() != options.closed.value_or(true))
    return "it has another shape";
  if (options.controls && result.spline.control_points().size() != *options.controls)
    return "it has another size";
  if (!(report.rms_error <= options.rms.value_or(HUGE_VAL)) ||
      result.parameters.size() != points.size())
    return "its report is wrong";
  if (options.repair && (options.tolerance || !options.tolerances.empty()) && !report.tolerance)
    return "it is not certified";
  if (options.tolerance && report.tolerance > options.tolerance) return "it has another tolerance";
  return options.robust || report.outliers.empty() ? "" : "it leaves rows out unasked";
}

class Trial {
 public:
  Trial(std::uint64_t seed, bool twisted) : draw_(seed, twisted) {}

  Verdict run() {
    try {
      verdict_.fault = try_anything();
    } catch (const GaveUp& error) {
      refuse(fmt::format("gave up: {}", error.what()));
      verdict_.gave_up = !verdict_.refusal.empty();
    } catch (const Infeasible& error) {
      refuse(error.what());
    } catch (const std::exception& error) {
      verdict_.fault = error.what();
    }
    verdict_.request = draw_.description();
    return verdict_;
  }

 private:
  std::string try_anything() {
    if (draw_.dice.chance(0.03)) return try_surface(draw_surface(draw_));
    if (draw_.dice.chance(0.01)) return try_fit(draw_long_fit(draw_));
    return draw_.dice.chance(0.08) ? try_interpolation(draw_interpolation(draw_))
                                   : try_fit(draw_fit(draw_));
  }

  void refuse(const std::string& reason) {
    (draw_.may_be_infeasible ? verdict_.refusal : verdict_.fault) = reason;
  }

  /// Makes the library's call. A refusal is timed like a result.
  template <class Call>
  auto timed(double factor, const Call& call) -> decltype(call()) {
    verdict_.warranted = warranted_seconds(draw_.points.values().size(), factor);
    const double start = thread_seconds();
    try {
      auto result = call();
      verdict_.seconds = thread_seconds() - start;
      // There is a result, so whatever throws from here on is at fault.
      draw_.may_be_infeasible = false;
      return result;
    } catch (...) {
      verdict_.seconds = thread_seconds() - start;
      throw;
    }
  }

  std::string try_fit(const FitOptions& options) {
    const Points& points = draw_.points;
    const FitResult result = timed(time_factor(options), [&] { return fit(points, options); });
    const Report& report = result.report;
    std::string fault(broken_report(points, options, result));
    if (!fault.empty()) return fault;
    const Terms terms = terms_of(points, options, result);
    fault = broken_promise(points, result, terms);
    if (fault.empty())
      fault = broken_constraint(points, result, options, report.tolerance.value_or(draw_.scale));
    if (!fault.empty() || points.size() > most_written_rows ||
        !draw_.with(written_share, "written"))
      return fault;
    const Document document{{result}};
    if (parse_document(to_text(document, Format::json), "") != document)
      return "it does not read back";
    return report.tolerance ? broken_in_any_file(points, result, terms) : "";
  }

  std::string try_interpolation(const InterpolateOptions& options) {
    const Points& points = draw_.points;
    const FitResult result =
        timed(time_factor(options), [&] { return interpolate(points, options); });
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point at = de_boor(result.spline, result.parameters[i]);
      if (!(std::abs(at.back() - points[i].back()) < 1e-4 * draw_.scale))
        return fmt::format("it misses row {}", i + 1);
    }
    return std::isfinite(measure_fairness(points, result).bending_energy)
               ? ""
               : "its energy is not finite";
  }

  std::string try_surface(const SurfaceOptions& options) {
    const SurfaceResult result =
        timed(time_factor(options), [&] { return fit_surface(draw_.points, options); });
    if (!(result.report.rms_error <= options.rms.value_or(HUGE_VAL)))
      return "its RMS error is too large";
    return broken_promise(draw_.points, result, options);
  }

  Draw draw_;
  Verdict verdict_;
};

}  // namespace

Verdict run_trial(std::uint64_t seed, bool twisted) { return Trial(seed, twisted).run(); }

}  // namespace batten::testing
