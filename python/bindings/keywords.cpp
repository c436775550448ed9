#include "python/bindings/keywords.hpp"

#include <functional>
#include <unordered_map>

#include "study/options.hpp"
#include "support/names.hpp"

namespace batten::python {
namespace {

using Setter = std::function<void(std::string_view name, nb::handle value, Settings& settings)>;

template <class Value>
void assign(nb::handle value, Value& target) {
  target = nb::cast<Value>(value);
}

void assign(nb::handle value, bool& target) { target = static_cast<bool>(nb::bool_(value)); }

void assign(nb::handle value, std::optional<bool>& target) { assign(value, target.emplace()); }

nb::object as_array(nb::handle value) {
  return nb::module_::import_("batten._arrays").attr("as_column")(value);
}

void assign(nb::handle value, std::vector<double>& target) {
  target = vector_of(nb::cast<Column>(as_array(value)));
}

/// Follows a path of members from the settings to the one that takes the value.
template <auto... Path>
void set(std::string_view /*name*/, nb::handle value, Settings& settings) {
  assign(value, (settings.*....*Path));
}

template <const auto& Words, auto... Path>
void choose(std::string_view name, nb::handle value, Settings& settings) {
  // NOLINTNEXTLINE(readability-redundant-parentheses): it sees some around a template argument.
  (settings.*....*Path) = value_named(Words, name, nb::cast<std::string_view>(value));
}

void set_controls(std::string_view /*name*/, nb::handle value, Settings& settings) {
  if (nb::hasattr(value, "__len__")) return assign(value, settings.surface_controls);
  assign(value, settings.fit.controls);
}

void set_tolerance(std::string_view /*name*/, nb::handle value, Settings& settings) {
  if (nb::hasattr(value, "__len__") && nb::cast<int>(nb::getattr(value, "ndim", nb::int_(1))) > 0)
    return assign(value, settings.fit.tolerances);
  assign(value, settings.fit.tolerance);
}

void set_function(std::string_view /*name*/, nb::handle value, Settings& settings) {
  settings.fit.kind = nb::bool_(value) ? Kind::function : Kind::curve;
}

void set_corners(std::string_view name, nb::handle value, Settings& settings) {
  constexpr Names<bool, 2> words{{{"auto", true}, {"none", false}}};
  if (nb::isinstance<nb::bool_>(value)) return assign(value, settings.fit.corners);
  if (!nb::isinstance<nb::str>(value)) return assign(value, settings.fit.corner_angle);
  settings.fit.corners = value_named(words, name, nb::cast<std::string_view>(value));
}

void set_parameters(std::string_view name, nb::handle value, Settings& settings) {
  if (!nb::isinstance<nb::str>(value)) return assign(value, settings.fit.parameters);
  choose<spacing_names, &Settings::fit, &FitOptions::start, &Parameterization::spacing>(name, value,
                                                                                        settings);
}

void set_smoothing(std::string_view /*name*/, nb::handle value, Settings& settings) {
  Smoothing& smoothing = settings.fit.smoothing.emplace();
  if (!nb::isinstance<nb::str>(value) || nb::cast<std::string_view>(value) != "auto")
    assign(value, smoothing.epsilon);
}

void set_bounds(std::string_view /*name*/, nb::handle value, Settings& settings) {
  std::tie(settings.fit.lower_bound, settings.fit.upper_bound) =
      nb::cast<std::pair<std::optional<double>, std::optional<double>>>(value);
  if (settings.fit.lower_bound == -HUGE_VAL) settings.fit.lower_bound.reset();
  if (settings.fit.upper_bound == HUGE_VAL) settings.fit.upper_bound.reset();
}

const std::unordered_map<std::string_view, Setter>& setters() {
  using S = Settings;
  using F = FitOptions;
  static const std::unordered_map<std::string_view, Setter> table{
      {"tol", set_tolerance},
      {"controls", set_controls},
      {"reserve", set<&S::fit, &F::reserve>},
      {"rms", set<&S::fit, &F::rms>},
      {"function", set_function},
      {"segments", choose<segments_names, &S::fit, &F::segments>},
      {"degree", set<&S::fit, &F::degree>},
      {"closed", set<&S::fit, &F::closed>},
      {"period", set<&S::fit, &F::period>},
      {"polyline", set<&S::fit, &F::polyline>},
      {"corners", set_corners},
      {"corner_rows", set<&S::fit, &F::corner_rows>},
      {"parameters", set_parameters},
      {"exponent", set<&S::fit, &F::start, &Parameterization::exponent>},
      {"min_exponent", set<&S::fit, &F::start, &Parameterization::min_exponent>},
      {"max_exponent", set<&S::fit, &F::start, &Parameterization::max_exponent>},
      {"weights", set<&S::fit, &F::weights>},
      {"robust", set<&S::fit, &F::robust>},
      {"smoothing", set_smoothing},
      {"pins", set<&S::fit, &F::pins>},
      {"start_tangent", set<&S::fit, &F::start_tangent>},
      {"end_tangent", set<&S::fit, &F::end_tangent>},
      {"monotone", choose<monotone_names, &S::fit, &F::monotone>},
      {"log", choose<log_names, &S::fit, &F::log>},
      {"convex", set<&S::fit, &F::convex>},
      {"concave", set<&S::fit, &F::concave>},
      {"bounds", set_bounds},
      {"method", choose<method_names, &S::fit, &F::method>},
      {"repair", set<&S::fit, &F::repair>},
      {"max_angle", set<&S::fit, &F::curvature, &CurvatureOptions::max_angle>},
      {"readjust", set<&S::fit, &F::curvature, &CurvatureOptions::readjust>},
      {"split", choose<split_names, &S::fit, &F::bisect, &BisectOptions::parallel>},
      {"kink_angle", set<&S::fit, &F::bisect, &BisectOptions::kink_angle>},
      {"population", set<&S::fit, &F::genetic, &GeneticOptions::population>},
      {"generations", set<&S::fit, &F::genetic, &GeneticOptions::generations>},
      {"pareto_fraction", set<&S::fit, &F::genetic, &GeneticOptions::pareto_fraction>},
      {"seed", set<&S::fit, &F::genetic, &GeneticOptions::seed>},
      {"effort", choose<effort_names, &S::fit, &F::effort>},
      {"threads", set<&S::fit, &F::threads>},
      {"progress",
       [](std::string_view /*name*/, nb::handle value, S& settings) { settings.progress = value; }},
      {"virtual_knots", choose<density_names, &S::density>},
      {"total", set<&S::virtual_knots, &VirtualKnots::total>},
      {"beta", set<&S::virtual_knots, &VirtualKnots::beta>},
      {"error", choose<measure_names, &S::limits, &TradeoffOptions::measure>},
      {"max_controls", set<&S::limits, &TradeoffOptions::max_controls>}};
  return table;
}

}  // namespace

SurfaceOptions Settings::for_surface() const {
  SurfaceOptions options = surface_options(fit);
  options.controls = surface_controls;
  return options;
}

InterpolateOptions Settings::for_interpolation(bool comparing) const {
  return interpolate_options(fit, density, virtual_knots, comparing);
}

Settings settings_of(const nb::dict& keywords) {
  Settings settings;
  for (const auto& [key, value] : keywords) {
    if (value.is_none()) continue;
    const auto name = nb::cast<std::string_view>(key);
    const auto setter = setters().find(name);
    if (setter == setters().end())
      throw nb::type_error(fmt::format("there is no option {}", name).c_str());
    try {
      setter->second(name, value, settings);
    } catch (const nb::cast_error&) {
      throw InvalidInput(fmt::format("{} cannot be {:.60}", name, nb::repr(value).c_str()));
    }
  }
  return settings;
}

}  // namespace batten::python
