#include "tradeoff/compare.hpp"

#include "support/names.hpp"

namespace batten {
namespace {

/// The first method speaks for the input itself, so its failure is the caller's.
template <class Make>
void add(std::string name, const Make& make, Comparison& comparison) {
  const auto note = [&](const std::exception& error) {
    comparison.failures.push_back(fmt::format("{}: {}", name, error.what()));
  };
  try {
    comparison.results.push_back(make());
    comparison.results.back().name = name;
  } catch (const InvalidInput& error) {
    if (comparison.results.empty()) throw;
    note(error);
  } catch (const Infeasible& error) {
    if (comparison.results.empty()) throw;
    note(error);
  }
}

}  // namespace

Comparison compare_fits(const Points& points, FitOptions options) {
  Comparison comparison;
  double finished = 0;
  const Progress progress = options.progress;
  if (progress)
    options.progress = [&](double done) {
      return progress((finished + done) / method_names.size());
    };
  for (const auto& [name, method] : method_names) {
    options.method = method;
    add(std::string(name), [&] { return fit(points, options); }, comparison);
    ++finished;
    const Report& first = comparison.results.front().report;
    if (!options.tolerance && !options.controls && !options.rms && options.tolerances.empty() &&
        !options.smoothing) {
      options.tolerance = first.tolerance.value_or(first.max_error);
    }
  }
  return comparison;
}

Comparison compare_interpolations(const Points& points, InterpolateOptions options) {
  Comparison comparison;
  const auto measured = [&] {
    FitResult result = interpolate(points, options);
    result.report.fairness = measure_fairness(points, result);
    return result;
  };
  VirtualKnots virtual_knots = std::exchange(options.virtual_knots, {}).value_or(VirtualKnots{});
  for (const auto& [name, spacing] : spacing_names) {
    options.parameterization.spacing = spacing;
    add(std::string(name), measured, comparison);
  }
  options.parameterization.spacing = Spacing::automatic;
  for (const auto& [name, density] : density_names) {
    virtual_knots.density = density;
    options.virtual_knots = virtual_knots;
    add(fmt::format("virtual-{}", name), measured, comparison);
  }
  return comparison;
}

SurfaceOptions surface_options(const FitOptions& options) {
  const std::initializer_list<std::pair<bool, const char*>> foreign{
      {options.closed.value_or(false) || options.period, "closed"},
      {options.corner_angle || !options.corner_rows.empty(), "corners"},
      {!options.parameters.empty() || options.start.spacing != Spacing::automatic, "parameters"},
      {!options.pins.empty(), "pins"},
      {!options.start_tangent.empty() || !options.end_tangent.empty(), "tangents"},
      {options.monotone != Monotone::none, "monotone"},
      {options.convex || options.concave, "convex or concave"},
      {options.lower_bound || options.upper_bound, "bounds"},
      {options.controls.has_value(), "a single number of control points"}};
  for (const auto& [is_set, name] : foreign) {
    if (is_set) throw InvalidInput(fmt::format("a surface does not take {}", name));
  }
  return {.tolerance = options.tolerance,
          .rms = options.rms,
          .degree = options.degree,
          .weights = options.weights,
          .tolerances = options.tolerances,
          .robust = options.robust,
          .smoothing = options.smoothing.value_or(Smoothing{}),
          .method = options.method,
          .repair = options.repair,
          .genetic = options.genetic,
          .effort = options.effort,
          .threads = options.threads,
          .progress = options.progress};
}

}  // namespace batten
