#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <batten/methods.hpp>

#include "solve/skyline.hpp"
#include "surface/projector.hpp"

namespace batten {

/// The parts of the equations of a smoothing variational surface on one strip: least squares, and
/// the exact integral of f_xx^2 + 2 f_xy^2 + f_yy^2. The unknowns run along the shorter side first,
/// which keeps the band narrow.
class ThinPlate {
 public:
  /// The energy is that of the surface with y multiplied by `stretch`.
  ThinPlate(const Field& field, const Net& net, const Strip& strip, double stretch = 1);

  /// A zero matrix with the outline of the equations.
  [[nodiscard]] Skyline outline() const;
  [[nodiscard]] Skyline gram() const;
  void add_energy(double epsilon, Skyline& matrix) const;

  /// The right side for moving the surface by `changes` at the points.
  [[nodiscard]] std::vector<double> pull(std::span<const double> changes) const;
  /// Adds the pull of the energy that `net` has now.
  void add_energy_pull(double epsilon, const Net& net, std::vector<double>& pull) const;

  void apply(std::span<const double> step, Net& net) const;
  void find_errors(const Net& net, std::span<double> errors) const;

 private:
  [[nodiscard]] std::size_t unknown(std::size_t line, std::size_t column) const {
    return (line - strip_.lines.first) * strides_[0] + column * strides_[1];
  }
  /// Calls `visit(line, column, other line, other column, entry)` for the rows of the strip.
  template <class Visit>
  void for_each_energy_entry(const Visit& visit) const;

  const Field& field_;
  Strip strip_;
  std::size_t degree_;
  std::array<std::size_t, 2> controls_;
  std::array<std::size_t, 2> strides_;
  Sampling x_;
  Sampling y_;
  /// For each direction and order of derivative, the integrals of products of basis functions.
  std::array<std::array<Skyline, 3>, 2> integrals_;
  std::array<double, 3> factors_;
};

/// Gives `net` the heights of the smoothing surface on its knots, and returns the epsilon.
double smooth(const Field& field, const Smoothing& smoothing, Net& net);

}  // namespace batten
