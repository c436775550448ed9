#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <batten/methods.hpp>

#include "solve/skyline.hpp"
#include "surface/strip.hpp"

namespace batten {

/// The weights of the energy: everywhere, and on top of that where there are no points.
struct Bending {
  double everywhere = 0;
  double in_holes = 0;
};

/// A number for each two basis functions of a span, in a whole number of lanes.
using Pairs = std::array<double, 24>;

/// The parts of the equations of a smoothing variational surface on one strip: least squares, and
/// the exact integral of f_xx^2 + 2 f_xy^2 + f_yy^2. The unknowns run along the shorter side first,
/// which keeps the band narrow.
class ThinPlate {
 public:
  /// The energy is that of the surface with y multiplied by `stretch`.
  ThinPlate(const Field& field, const Net& net, const Strip& strip, const Survey& survey,
            double stretch = 1);

  /// A zero matrix with the outline of the equations.
  [[nodiscard]] Skyline outline() const;
  /// Adds the squares at the points, and the energy.
  void add_equations(const Bending& bending, Skyline& matrix) const;
  void add_energy(const Bending& bending, Skyline& matrix) const;

  /// The weight in holes at which a swing through all the heights, across a wide hole, costs as
  /// much as many errors of the given size. Less lets rough data throw the surface far out there.
  [[nodiscard]] double hole_weight(double typical_error) const;

  /// The right side for moving the surface by `changes` at the points.
  [[nodiscard]] std::vector<double> pull(std::span<const double> changes) const;
  /// Adds the pull of the energy that `net` has now.
  void add_energy_pull(const Bending& bending, const Net& net, std::vector<double>& pull) const;

  void apply(std::span<const double> step, Net& net) const;

 private:
  [[nodiscard]] std::size_t unknown(std::size_t line, std::size_t column) const {
    return (line - strip_.lines.first) * strides_[0] + column * strides_[1];
  }
  class Cells;
  /// The sums of the cells in one span along x.
  [[nodiscard]] Cells energy_cells(const Bending& bending, std::size_t span) const;
  void add_cells(const Cells& cells, std::size_t span, Skyline& matrix) const;

  const Field& field_;
  Strip strip_;
  const Survey& survey_;
  std::size_t order_;
  std::size_t columns_;
  std::array<std::size_t, 2> strides_;
  /// The spans along x that the lines of the strip reach.
  Range spans_;
  /// For each direction and span: where it starts, as a share of the side, and for each order of
  /// derivative the integrals of the products of its basis functions.
  std::array<std::vector<double>, 2> starts_;
  std::array<std::vector<std::array<Pairs, 3>>, 2> integrals_;
  std::array<double, 3> factors_;
};

/// Gives `net` the heights of the smoothing surface on its knots, and returns the epsilon. Where
/// that is chosen by cross-validation, which cannot see into holes, those are made stiffer.
double smooth(const Field& field, const Smoothing& smoothing, Net& net);

}  // namespace batten
