#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <batten/methods.hpp>
#include <batten/points.hpp>
#include <batten/result.hpp>
#include <batten/spline.hpp>

namespace batten {

enum class Monotone { none, up, down };

/// Rows are counted from 0 here, and from 1 in messages. An empty list is not used.
struct FitOptions {
  // The goal: at most one of the next three. With none, the noise is estimated, and the spline
  // follows what stands out from it.

  /// The largest distance allowed from a point to the spline.
  std::optional<double> tolerance{};
  /// The number of control points, for the least squared error at that size.
  std::optional<std::size_t> controls{};
  /// The largest root mean square of the distances.
  std::optional<double> rms{};

  /// For a function the points are rows (x, y), in any order.
  Kind kind = Kind::curve;
  /// 1 to 5.
  int degree = 3;
  /// Unset: a curve is closed if its last point repeats its first. A closed function is periodic.
  std::optional<bool> closed{};
  /// Makes a function periodic. Unset: the largest x of a closed function is its least again.
  std::optional<double> period{};
  /// The segments between the points are the geometry, so stay within the tolerance of them too.
  bool polyline = false;

  /// Whether a curve gets exact corners where its points have them.
  bool corners = true;
  /// The least turn that is a corner, in degrees. Unset: judged from the turns nearby.
  std::optional<double> corner_angle{};
  /// Rows that are corners in any case.
  std::vector<std::size_t> corner_rows{};

  /// One parameter for each point of a curve (time stamps, say), never decreasing, to be kept.
  /// Empty: the parameters are optimised, and run from 0 to 1.
  std::vector<double> parameters{};
  /// The parameters that optimisation starts from.
  Parameterization start{};

  /// A factor on the squared error of each row; 0 leaves the row out. With a tolerance, the
  /// lightest rows get all of it, and a row w times as heavy gets 1 / sqrt(w) of it.
  std::vector<double> weights{};
  /// A tolerance for each row. `tolerance`, if it is given too, caps them.
  std::vector<double> tolerances{};
  /// Finds outliers, leaves them out of the promise, and lists them in the report.
  bool robust = false;
  /// Makes a smoothing spline. It goes with `controls`, or with no goal.
  std::optional<Smoothing> smoothing{};

  /// Rows to pass exactly through.
  std::vector<std::size_t> pins{};
  /// Directions of travel at the ends. For a function they are (dx, dy).
  std::vector<double> start_tangent{};
  std::vector<double> end_tangent{};

  // For functions. Each holds everywhere in the range of x, not only at the rows.
  Monotone monotone = Monotone::none;
  bool convex = false;
  bool concave = false;
  std::optional<double> lower_bound{};
  std::optional<double> upper_bound{};

  Method method = Method::automatic;
  /// Whether knots are added to those of a paper's method until the tolerance is kept.
  bool repair = true;
  CurvatureOptions curvature{};
  BisectOptions bisect{};
  GeneticOptions genetic{};
  Effort effort = Effort::normal;

  /// 0: one for each core. The result is the same for any number.
  unsigned threads = 0;
  Progress progress{};

  /// The share of each tolerance, below 1, to leave as slack for a format that approximates.
  double reserve = 0;

  /// All but `spline` are for curves, and need a tolerance. The last three give the result a
  /// `path`.
  Segments segments = Segments::spline;

  /// For a function: fits the logarithms of x, of y or of both, which must be positive. Errors in a
  /// logarithmic y are relative, so a tolerance of 0.01 is 1%. Constraints hold on the log axes.
  LogAxes log = LogAxes::none;
};

/// Fits a small spline to `points`.
///
/// With a tolerance T, the result is proved to keep this promise before it is returned:
/// - Every point is within T of the spline at its parameter. On a curve the parameters never
///   decrease, and an open curve starts at the first point and ends at the last.
/// - Between two points a curve stays within T + L(a + b)/8 of their segment, where L is its length
///   and a and b are the turns at its ends, in radians. A turn above 1 counts as 0, unless
///   the report lists it as `rounded`, and with `polyline` every turn does.
/// - Between two points a function stays in the range of their y, widened by T plus a quarter of
///   the largest rise over that interval and the two beside it.
///
/// With any other goal, a curve keeps that bound for twice its largest error, or reports its stray.
///
/// Throws InvalidInput for bad points or options, Infeasible if no spline can do it, and GaveUp if
/// the search found none. If `progress` says to stop, the genetic method returns its best so far
/// and the others throw Cancelled.
[[nodiscard]] FitResult fit(const Points& points, const FitOptions& options = {});

/// Fits a function to each column of `rows` but the first, which is x, whatever `options.kind` is.
/// Each has its own knots and its own noise. Throws as `fit` does.
[[nodiscard]] std::vector<FitResult> fit_columns(const Points& rows,
                                                 const FitOptions& options = {});

}  // namespace batten
