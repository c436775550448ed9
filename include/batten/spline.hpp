#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <batten/points.hpp>

namespace batten {

inline constexpr int max_degree = 5;

enum class Kind {
  curve,     ///< A path in two or more dimensions.
  function,  ///< y = f(x): the parameter is x, and each control point is a single y.
};

/// The axes of a function on which it is a spline in the natural logarithm.
enum class LogAxes { none, x, y, xy };

/// How an open spline goes on past its ends.
enum class Beyond {
  polynomial,  ///< As its end pieces do.
  linear,      ///< Along its end tangents. On log axes, the line is straight on those axes.
  constant,    ///< It keeps its end values.
};

/// One polynomial piece of a spline, on the parameters from `start` to `end`.
struct BezierPiece {
  double start = 0;
  double end = 0;
  Points control_points;
};

struct ClosestPoint {
  double parameter = 0;
  double distance = 0;
  std::vector<double> point;
};

/// An immutable B-spline, laid out as `scipy.interpolate.BSpline(knots, control_points, degree)`.
///
/// A closed spline reads its parameter modulo the period; an open one extends its end pieces.
/// The geometry of a function (curvature, length, closest point) is that of its graph (x, f(x)).
///
/// On log axes the knots, the control points or both are logarithms, but parameters, values and
/// derivatives are the user's own. What needs polynomial pieces (length, closest point, Bézier
/// pieces) then throws InvalidInput.
class Spline {
 public:
  /// Control points with one coordinate make a function. Throws InvalidInput unless the degree is
  /// 1 to 5, all numbers are finite, and there are `control_points.size() + degree + 1` knots that
  /// never decrease and repeat at most `degree + 1` times. A closed spline must end at its start.
  Spline(int degree, std::vector<double> knots, Points control_points, bool closed = false);

  [[nodiscard]] Kind kind() const { return dimension() == 1 ? Kind::function : Kind::curve; }
  [[nodiscard]] int degree() const { return static_cast<int>(degree_); }
  [[nodiscard]] std::size_t dimension() const { return control_points_.dimension(); }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
  [[nodiscard]] const Points& control_points() const { return control_points_; }

  /// The range of the parameter.
  [[nodiscard]] double start() const { return log_range_ ? log_range_->first : knots_[degree_]; }
  [[nodiscard]] double end() const {
    return log_range_ ? log_range_->second : knots_[control_points_.size()];
  }

  /// The point at `t`, or a derivative. At a knot it is that of the piece on the right.
  [[nodiscard]] std::vector<double> operator()(double t, int derivative = 0) const;

  /// The same for many parameters. It is fastest when they are in order.
  [[nodiscard]] Points evaluate(std::span<const double> parameters, int derivative = 0) const;

  /// The same, with a choice of what lies past the ends of an open spline.
  [[nodiscard]] Points extrapolate(std::span<const double> parameters, Beyond beyond,
                                   int derivative = 0) const;

  /// In the plane the sign is positive for a left turn. NaN where the curve stands still.
  [[nodiscard]] double curvature(double t) const;

  /// The parameters at which the tangent may jump: knots that repeat `degree` times or more.
  [[nodiscard]] std::vector<double> corners() const;

  /// Arc length, to about ten digits. The range must lie within `start()` and `end()`.
  [[nodiscard]] double length() const;
  [[nodiscard]] double length(double from, double to) const;

  /// `count` (2 or more) parameters from `start()` to `end()`, evenly spaced in arc length.
  [[nodiscard]] std::vector<double> even_parameters(std::size_t count) const;

  /// The nearest point of the whole spline, not merely a local minimum.
  [[nodiscard]] ClosestPoint closest_point(std::span<const double> point) const;

  /// The same shape with `t` added to the knots. A periodic spline stays periodic.
  [[nodiscard]] Spline insert_knot(double t, int times = 1) const;

  /// The same shape with end knots that repeat `degree + 1` times, as CAD formats expect.
  [[nodiscard]] Spline clamped() const;

  [[nodiscard]] std::vector<BezierPiece> bezier_pieces() const;

  [[nodiscard]] LogAxes log_axes() const { return log_axes_; }

  /// The same knots and control points, read on other axes. With `LogAxes::none`, a function on log
  /// axes becomes the plain spline of its logarithms. Throws InvalidInput for log axes on a curve.
  [[nodiscard]] Spline on_axes(LogAxes axes) const;

  bool operator==(const Spline&) const = default;

 private:
  std::size_t degree_;
  std::vector<double> knots_;
  Points control_points_;
  bool closed_;
  LogAxes log_axes_ = LogAxes::none;
  /// The range of x, where the knots are its logarithms.
  std::optional<std::pair<double, double>> log_range_;
};

}  // namespace batten
