#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <batten/points.hpp>

#include "solve/draft.hpp"
#include "surface/holes.hpp"

namespace batten {

/// The heights to fit, in order of x, and in units of the tolerance or of some typical error.
///
/// The search treats both directions alike by working along x, on this and on its transpose.
struct Field {
  /// For a full grid, its lines, with y running fastest. Otherwise the place of each point.
  std::array<std::vector<double>, 2> places;
  bool gridded = false;
  std::vector<double> heights;
  /// The error that each point may have, and its weight in least squares. Empty means 1.
  std::vector<double> radii;
  std::vector<double> weights;
  /// The user's row of each point, counted from 0.
  std::vector<std::size_t> rows;

  Holes holes;
  /// From the lowest height to the highest.
  double relief = 0;

  /// The rectangle.
  std::array<double, 2> low{};
  std::array<double, 2> high{};
  /// A user's z is the plane of least squares there, plus `unit` times the height. The plane is
  /// given by its z at the low corner and its rises along the two sides.
  std::array<double, 3> plane{};
  double unit = 1;
  /// The share by which the user's tolerances exceed the radii, to absorb rounding.
  double margin = 0;

  /// Whether the unit is a tolerance.
  [[nodiscard]] bool promised() const { return margin > 0; }
  [[nodiscard]] std::size_t size() const { return heights.size(); }
  [[nodiscard]] double place(std::size_t axis, std::size_t i) const {
    if (!gridded) return places[axis][i];
    return places[axis][axis == 0 ? i / places[1].size() : i % places[1].size()];
  }
  [[nodiscard]] double radius(std::size_t i) const { return radii.empty() ? 1 : radii[i]; }
  [[nodiscard]] double weight(std::size_t i) const { return weights.empty() ? 1 : weights[i]; }
  [[nodiscard]] double extent(std::size_t axis) const { return high[axis] - low[axis]; }

  [[nodiscard]] double share_along(std::size_t axis, double place) const {
    return (place - low[axis]) / extent(axis);
  }

  [[nodiscard]] double plane_at(double x, double y) const {
    return plane[0] + (plane[1] * share_along(0, x) + plane[2] * share_along(1, y));
  }

  /// The points whose x is from `from` to `to`, both included.
  [[nodiscard]] Range between(double from, double to) const;

  [[nodiscard]] Field transposed() const;
  /// One in every `stride` of some scattered points, with the holes of them all.
  [[nodiscard]] Field thinned(std::size_t stride) const;

  /// Puts the points in order, and finds whether they are a full grid, or else their holes.
  void arrange();
};

/// The given `rows` of the points, on the rectangle of all of them. `tolerances` and `weights` have
/// an entry for each point, or none.
Field field_of(const Points& points, std::span<const std::size_t> rows, double unit,
               std::span<const double> tolerances = {}, std::span<const double> weights = {});

}  // namespace batten
