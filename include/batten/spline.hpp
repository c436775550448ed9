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

/// A local minimum or maximum of a function, or of one coordinate of a curve.
struct Extremum {
  double parameter = 0;
  double value = 0;
  bool maximum = false;
};

/// An immutable B-spline, laid out as `scipy.interpolate.BSpline(knots, control_points, degree)`.
///
/// A closed spline reads its parameter modulo the period; an open one extends its end pieces.
/// The geometry of a function (curvature, length, closest point) is that of its graph (x, f(x)).
///
/// On log axes the knots, the control points or both are logarithms, but parameters, values and
/// derivatives are the user's own. What needs polynomial pieces (length, closest point, Bézier
/// pieces, derivative and antiderivative splines) then throws InvalidInput.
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

  /// The spline of a derivative, to which a jump adds nothing. One of degree 0 comes as steps of
  /// degree 1. That of a closed spline is closed; if it jumps at the seam, its range starts and
  /// ends half a span later.
  [[nodiscard]] Spline derivative(int order = 1) const;

  /// The open spline that is 0 at `start()`, and has this one as its derivative of that order.
  /// Throws InvalidInput if its degree would be above `max_degree`.
  [[nodiscard]] Spline antiderivative(int order = 1) const;

  /// The integral of each coordinate over the parameter. The limits may be in either order, past
  /// the ends, or laps apart. It is exact, or on log axes good to about ten digits.
  [[nodiscard]] std::vector<double> integral() const;
  [[nodiscard]] std::vector<double> integral(double from, double to) const;

  /// The parameters from `start()` to `end()`, in order, at which a function or coordinate `axis`
  /// of a curve crosses `level`, jumps across it, or touches it to within rounding. A stretch that
  /// stays at the level gives its two ends. A closed spline has its seam at `start()` only.
  [[nodiscard]] std::vector<double> roots(double level = 0,
                                          std::optional<std::size_t> axis = {}) const;

  /// The local minima and maxima of the same, in order. The ends of an open spline count, so the
  /// least and the greatest value are among them, unless it is constant and has none. A level
  /// stretch gives its middle, and a jump may give the value on either side.
  [[nodiscard]] std::vector<Extremum> extrema(std::optional<std::size_t> axis = {}) const;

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
