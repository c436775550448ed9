#include "study/options.hpp"

#include <fmt/format.h>

#include <batten/error.hpp>

namespace batten {

SurfaceOptions surface_options(const FitOptions& options) {
  const std::initializer_list<std::pair<bool, const char*>> foreign{
      {options.closed.value_or(false) || options.period, "closed"},
      {options.corner_angle || !options.corner_rows.empty(), "corners"},
      {!options.parameters.empty() || options.start.spacing != Spacing::automatic, "parameters"},
      {options.segments != Segments::spline, "segments"},
      {!options.pins.empty(), "pins"},
      {!options.start_tangent.empty() || !options.end_tangent.empty(), "tangents"},
      {options.monotone != Monotone::none, "monotone"},
      {options.log != LogAxes::none, "log axes"},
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
          .progress = options.progress,
          .reserve = options.reserve};
}

PatchOptions patch_options(const FitOptions& options) {
  return {.tolerance = options.tolerance,
          .closed = options.closed,
          .degree = options.degree,
          .robust = options.robust,
          .effort = options.effort,
          .threads = options.threads,
          .progress = options.progress,
          .reserve = options.reserve};
}

InterpolateOptions interpolate_options(const FitOptions& options,
                                       std::optional<VirtualKnots::Density> density,
                                       VirtualKnots virtual_knots, bool comparing) {
  const bool wanted = density || comparing;
  if (!wanted && (virtual_knots.total || virtual_knots.beta))
    throw InvalidInput("total and beta need virtual knots");
  virtual_knots.density = density.value_or(virtual_knots.density);
  return {options.kind,          options.degree,
          options.closed,        options.start,
          options.parameters,    wanted ? std::optional(virtual_knots) : std::nullopt,
          options.start_tangent, options.end_tangent,
          options.monotone,      options.log};
}

}  // namespace batten
