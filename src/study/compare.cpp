#include "study/compare.hpp"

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

}  // namespace batten
