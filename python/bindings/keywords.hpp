// From the keyword arguments of the package to the library's options.
#pragma once

#include <array>
#include <optional>

#include <batten/batten.hpp>

#include "python/bindings/arrays.hpp"

namespace batten::python {

/// Every keyword has its place in here.
struct Settings {
  FitOptions fit;
  std::optional<std::array<std::size_t, 2>> surface_controls;
  std::optional<VirtualKnots::Density> density;
  VirtualKnots virtual_knots;
  TradeoffOptions limits;
  /// A Python callable, or null.
  nb::handle progress;

  [[nodiscard]] SurfaceOptions for_surface() const;
  /// A comparison tries virtual knots even if none were asked for.
  [[nodiscard]] InterpolateOptions for_interpolation(bool comparing = false) const;
};

/// A keyword whose value is None keeps its default. Throws InvalidInput, naming a bad one.
Settings settings_of(const nb::dict& keywords);

}  // namespace batten::python
