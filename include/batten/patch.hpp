// Free-form surfaces as values. `fit_patch` is in <batten/fit_patch.hpp>.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <batten/points.hpp>
#include <batten/result.hpp>
#include <batten/spline.hpp>

namespace batten {

/// The principal curvatures at a place, positive where the surface bends towards its normal.
struct PatchCurvature {
  double least = 0;
  double greatest = 0;

  [[nodiscard]] double mean() const { return (least + greatest) / 2; }
  [[nodiscard]] double gaussian() const { return least * greatest; }
};

struct ClosestOnPatch {
  std::array<double, 2> parameters{};
  double distance = 0;
  std::array<double, 3> point{};
};

/// An immutable B-spline surface S(u, v) in space, laid out as `scipy.interpolate.NdBSpline`. Each
/// pair is for u and then v. A closed direction has wrapped control points, and reads its
/// parameter modulo the period; an open one extends its end pieces.
class Patch {
 public:
  /// Control point (i, j) is row `i * controls()[1] + j`. Throws InvalidInput unless each
  /// direction would make a Spline in space, and each trim is a closed curve in the plane.
  Patch(std::array<int, 2> degree, std::array<std::vector<double>, 2> knots, Points control_points,
        std::array<bool, 2> closed = {}, std::vector<Spline> trims = {});

  [[nodiscard]] std::array<int, 2> degree() const { return degree_; }
  [[nodiscard]] const std::array<std::vector<double>, 2>& knots() const { return knots_; }
  [[nodiscard]] const Points& control_points() const { return control_points_; }
  [[nodiscard]] std::array<bool, 2> closed() const { return closed_; }
  [[nodiscard]] std::array<std::size_t, 2> controls() const;

  /// The edges of the face, as closed curves in (u, v): its outline, anticlockwise, and then its
  /// holes, clockwise. Empty if the face is the whole surface.
  [[nodiscard]] const std::vector<Spline>& trims() const { return trims_; }

  /// The first and last parameter of direction `axis`, which is 0 or 1.
  [[nodiscard]] std::array<double, 2> range(std::size_t axis) const;

  /// The point, or its partial derivative of order `du` in u and `dv` in v.
  [[nodiscard]] std::array<double, 3> operator()(double u, double v, int du = 0, int dv = 0) const;

  /// The same at each row (u, v).
  [[nodiscard]] Points evaluate(const Points& parameters, int du = 0, int dv = 0) const;

  /// The unit vector along the cross product of the derivatives in u and v. NaN if that is 0.
  [[nodiscard]] std::array<double, 3> normal(double u, double v) const;
  [[nodiscard]] PatchCurvature curvature(double u, double v) const;

  /// The nearest point of the face, within its trims. For many points, the second is far quicker.
  [[nodiscard]] ClosestOnPatch closest_point(std::span<const double> point) const;
  [[nodiscard]] std::vector<ClosestOnPatch> closest_points(const Points& points) const;

  /// The same shape with end knots that repeat `degree + 1` times, as CAD formats expect.
  [[nodiscard]] Patch clamped() const;

  bool operator==(const Patch&) const = default;

 private:
  std::array<int, 2> degree_;
  std::array<std::vector<double>, 2> knots_;
  Points control_points_;
  std::array<bool, 2> closed_;
  std::vector<Spline> trims_;
};

struct PatchResult {
  Patch patch;
  /// Where each input row lies on the patch, as rows (u, v).
  Points parameters{};
  Report report{};
  /// A label for files and pictures. Fitting leaves it empty.
  std::string name{};

  bool operator==(const PatchResult&) const = default;
};

}  // namespace batten
