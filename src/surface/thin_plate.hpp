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

/// The weights of the energy: everywhere, and on top of that where there are no points.
struct Bending {
  double everywhere = 0;
  double in_holes = 0;
};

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
  void add_energy(const Bending& bending, Skyline& matrix) const;

  /// The weight in holes at which a swing through all the heights, across a wide hole, costs as
  /// much as many errors of the given size. Less lets rough data throw the surface far out there.
  [[nodiscard]] double hole_weight(double typical_error) const;

  /// The right side for moving the surface by `changes` at the points.
  [[nodiscard]] std::vector<double> pull(std::span<const double> changes) const;
  /// Adds the pull of the energy that `net` has now.
  void add_energy_pull(const Bending& bending, const Net& net, std::vector<double>& pull) const;

  void apply(std::span<const double> step, Net& net) const;
  void find_errors(const Net& net, std::span<double> errors) const;

 private:
  [[nodiscard]] std::size_t unknown(std::size_t line, std::size_t column) const {
    return (line - strip_.lines.first) * strides_[0] + column * strides_[1];
  }
  /// Calls `visit(line, column, other line, other column, entry)` for the rows of the strip.
  template <class Visit>
  void for_each_energy_entry(const Bending& bending, const Visit& visit) const;
  template <class Visit>
  void for_each_hole_entry(double weight, const Visit& visit) const;

  const Field& field_;
  Strip strip_;
  std::size_t degree_;
  std::array<std::vector<double>, 2> knots_;
  std::array<std::size_t, 2> controls_;
  std::array<std::size_t, 2> strides_;
  Sampling x_;
  Sampling y_;
  /// For each direction and order of derivative, the integrals of products of basis functions.
  std::array<std::array<Skyline, 3>, 2> integrals_;
  std::array<double, 3> factors_;
};

/// Gives `net` the heights of the smoothing surface on its knots, and returns the epsilon. Where
/// that is chosen by cross-validation, which cannot see into holes, those are made stiffer.
double smooth(const Field& field, const Smoothing& smoothing, Net& net);

}  // namespace batten
