#include "tests/cpp/trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/names.hpp"
#include "tests/cpp/promise.hpp"
#include "tests/cpp/random_case.hpp"

namespace batten::testing {
namespace {

class Trial {
 public:
  explicit Trial(std::uint64_t seed)
      : dice_(seed),
        scale_(dice_.chance(0.5) ? 1 : dice_.spread(1e-30, 1e30)),
        offset_(dice_.chance(0.3) ? scale_ * dice_.spread(1, 1e6) : 0) {}

  Verdict run() {
    Verdict verdict;
    try {
      verdict.fault = try_anything();
    } catch (const Infeasible& error) {
      (may_be_infeasible_ ? verdict.refusal : verdict.fault) = error.what();
    } catch (const std::exception& error) {
      verdict.fault = error.what();
    }
    verdict.request = fmt::format("{} rows, scale {:.0e}, offset {:.0e}{}", points_.size(), scale_,
                                  offset_, request_);
    return verdict;
  }

 private:
  std::string try_anything() {
    if (dice_.chance(0.03)) return try_surface();
    if (dice_.chance(0.01)) return try_long_fit();
    return dice_.chance(0.08) ? try_interpolation() : try_fit();
  }

  /// Decides on an option, and notes its name.
  bool with(double probability, std::string_view name) {
    const bool chosen = dice_.chance(probability);
    if (chosen) request_ += fmt::format(", {}", name);
    return chosen;
  }

  template <class Value, std::size_t Count>
  Value any_of(const Names<Value, Count>& names) {
    const auto& [name, value] = names[dice_.below(Count)];
    with(1, name);
    return value;
  }

  int any_degree(int least) {
    const int degree =
        dice_.chance(0.5)
            ? 3
            : least + static_cast<int>(dice_.below(static_cast<std::size_t>(6 - least)));
    with(1, fmt::format("degree {}", degree));
    return degree;
  }

  Kind draw_points(double most) {
    const auto count = static_cast<std::size_t>(dice_.spread(2, most));
    const bool function = with(0.35, "function");
    const std::size_t dimension = dice_.chance(0.7) ? 2 : 3 + dice_.below(2) * dice_.below(4);
    points_ =
        transformed(function ? random_signal(dice_, count) : random_path(dice_, count, dimension),
                    scale_, offset_);
    return function ? Kind::function : Kind::curve;
  }

  std::vector<double> column(double low, double high) {
    std::vector<double> values(points_.size());
    for (double& value : values) value = dice_.spread(low, high);
    return values;
  }

  void add_constraints(FitOptions& options) {
    if (with(0.4, "pins"))
      options.pins = {dice_.below(points_.size()), dice_.below(points_.size())};
    if (with(0.3, "corner rows")) options.corner_rows = {dice_.below(points_.size())};
    if (with(0.3, "tangent")) {
      for (std::size_t a = 0; a < points_.dimension(); ++a)
        options.start_tangent.push_back(a == 0 ? 1 : dice_.normal());
    }
    // Only a fit that is free to add knots can always follow pins and a tangent on a curve.
    may_be_infeasible_ |= options.kind == Kind::function || !options.tolerance;
    if (options.kind != Kind::function || options.closed == true) return;
    if (with(0.4, "monotone")) options.monotone = dice_.chance(0.5) ? Monotone::up : Monotone::down;
    if (with(0.3, "convex or concave"))
      (dice_.chance(0.5) ? options.convex : options.concave) = true;
    if (with(0.3, "bound")) options.lower_bound = points_[dice_.below(points_.size())][1];
  }

  void choose_goal(FitOptions& options) {
    if (with(0.8, "tolerance")) {
      options.tolerance = scale_ * dice_.spread(dice_.chance(0.1) ? 1e-7 : 1e-4, 0.5);
      if (dice_.chance(0.15)) options.method = any_of(method_names);
      if (with(0.04, "tolerances"))
        options.tolerances = column(*options.tolerance / 10, *options.tolerance * 10);
    } else if (with(0.3, "controls")) {
      options.controls = 12 + dice_.below(points_.size());
      may_be_infeasible_ |= points_.size() < 3;
      if (points_.size() < 3) options.controls = 12;
    } else if (with(0.3, "rms")) {
      options.rms = scale_ * dice_.spread(1e-4, 0.3);
    }
    if (!options.tolerance && !options.rms && options.degree > 1 && with(0.2, "smoothing"))
      options.smoothing.emplace();
    options.genetic = {.population = 8, .generations = 3};
    options.bisect.parallel = dice_.chance(0.5);
  }

  std::string try_fit() {
    FitOptions options{.kind = draw_points(400), .degree = any_degree(1), .threads = 1};
    const bool function = options.kind == Kind::function;
    options.closed = points_.size() > 2 && with(function ? 0.1 : 0.3, "closed");
    if (function && options.closed == true) points_[points_.size() - 1][1] = points_[0][1];
    options.polyline = with(0.2, "polyline");
    options.corners = !with(0.1, "no corners");
    if (dice_.chance(0.3)) options.effort = any_of(effort_names);
    if (!function && dice_.chance(0.08)) options.start.spacing = any_of(spacing_names);
    if (!function && with(0.12, "parameters")) {
      options.parameters = column(0.01, 1);
      std::partial_sum(options.parameters.begin(), options.parameters.end(),
                       options.parameters.begin());
    }
    if (with(0.05, "weights")) options.weights = column(0.1, 10);
    choose_goal(options);
    if (dice_.chance(0.12)) add_constraints(options);
    options.robust = with(0.02, "robust");
    return check_fit(options, fit(points_, options));
  }

  /// Long enough for chunks, and often dense enough to be thinned.
  std::string try_long_fit() {
    const auto count = static_cast<std::size_t>(dice_.spread(2000, 12000));
    const auto draw = with(0.7, "winding") ? random_winding : random_path;
    points_ = transformed(draw(dice_, count, 2 + dice_.below(2)), scale_, offset_);
    const FitOptions options{
        .tolerance = scale_ * dice_.spread(dice_.chance(0.1) ? 1e-7 : 1e-5, 1e-2),
        .degree = any_degree(1),
        .closed = with(0.3, "closed"),
        .polyline = with(0.2, "polyline"),
        .corners = !with(0.3, "no corners"),
        .threads = 1};
    return check_fit(options, fit(points_, options));
  }

  std::string check_fit(const FitOptions& options, const FitResult& result) {
    const Report& report = result.report;
    if (result.spline.degree() != options.degree || result.spline.closed() != options.closed)
      return "it has another shape";
    if (options.controls && result.spline.control_points().size() != *options.controls)
      return "it has another size";
    if (!(report.rms_error <= options.rms.value_or(HUGE_VAL)) ||
        result.parameters.size() != points_.size())
      return "its report is wrong";
    if (options.tolerance && report.tolerance > options.tolerance)
      return "it has another tolerance";
    if (report.tolerance && report.outliers.empty()) {
      if (std::string fault = broken_promise(points_, result, *report.tolerance, options.polyline);
          !fault.empty())
        return fault;
    }
    const Document document{{result}};
    if (dice_.chance(0.1) && parse_document(to_text(document, Format::json), "") != document)
      return "it does not read back";
    return report.outliers.empty()
               ? broken_constraint(points_, result, options, report.tolerance.value_or(scale_))
               : "";
  }

  std::string try_interpolation() {
    with(1, "interpolate");
    InterpolateOptions options{.kind = draw_points(dice_.chance(0.8) ? 12 : 60),
                               .degree = any_degree(1)};
    if (options.kind == Kind::curve) {
      std::size_t distinct = 1;
      for (std::size_t i = 1; i < points_.size(); ++i)
        distinct += std::ranges::equal(points_[i], points_[i - 1]) ? 0U : 1U;
      options.closed = distinct > 3 && with(0.3, "closed");
      if (options.degree <= 3 && with(0.2, "virtual knots")) {
        options.virtual_knots = {any_of(density_names)};
      } else {
        options.parameterization.spacing = any_of(spacing_names);
      }
    }
    // Very uneven parameters leave a high degree no digits.
    may_be_infeasible_ = options.degree > 2 && !options.virtual_knots &&
                         options.parameterization.spacing != Spacing::uniform;
    const FitResult result = interpolate(points_, options);
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const Point at = de_boor(result.spline, result.parameters[i]);
      if (!(std::abs(at.back() - points_[i].back()) < 1e-4 * scale_))
        return fmt::format("it misses row {}", i + 1);
    }
    return std::isfinite(measure_fairness(points_, result).bending_energy)
               ? ""
               : "its energy is not finite";
  }

  std::string try_surface() {
    with(1, "surface");
    points_ = transformed(random_terrain(dice_), scale_, offset_);
    SurfaceOptions options{.degree = any_degree(2), .effort = Effort::fast, .threads = 1};
    if (with(0.7, "tolerance")) {
      options.tolerance = scale_ * dice_.spread(1e-3, 0.5);
    } else if (with(0.4, "controls")) {
      options.controls = {6 + dice_.below(5), 6 + dice_.below(5)};
    } else if (with(0.4, "rms")) {
      options.rms = scale_ * dice_.spread(1e-2, 0.5);
    }
    if (with(0.1, "genetic")) options.method = Method::genetic;
    if (with(0.1, "weights")) options.weights = column(0.3, 3);
    options.genetic = {.population = 6, .generations = 2};
    may_be_infeasible_ = options.rms && options.method == Method::genetic;
    const SurfaceResult result = fit_surface(points_, options);
    if (!(result.report.rms_error <= options.rms.value_or(HUGE_VAL)))
      return "its RMS error is too large";
    return result.report.tolerance || options.tolerance
               ? broken_promise(points_, result,
                                options.tolerance.value_or(result.report.tolerance.value_or(0)))
               : "";
  }

  Dice dice_;
  double scale_;
  double offset_;
  Points points_;
  std::string request_;
  bool may_be_infeasible_ = false;
};

}  // namespace

Verdict run_trial(std::uint64_t seed) { return Trial(seed).run(); }

}  // namespace batten::testing
