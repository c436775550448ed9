#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <batten/points.hpp>
#include <batten/spline.hpp>

namespace batten {

/// How hard to search for a smaller spline. The promise holds at every level.
enum class Effort { fast, normal, best };

/// Is told the share of the work that is done, and returns false to stop. It is called from any of
/// the threads, but by one at a time.
using Progress = std::function<bool(double done)>;

struct FitOptions {
  /// The largest distance allowed from a point to the spline. Give this or `controls`.
  std::optional<double> tolerance{};

  /// The number of control points, for the least squared error at that size.
  std::optional<std::size_t> controls{};

  /// For a function the points are rows (x, y), in any order.
  Kind kind = Kind::curve;

  /// 1 to 5.
  int degree = 3;

  /// Unset: a curve is closed if its last point repeats its first.
  std::optional<bool> closed{};

  /// The segments between the points are the geometry, so stay within the tolerance of them too.
  bool polyline = false;

  /// Whether a curve gets exact corners where its points have them.
  bool corners = true;

  /// The least turn that is a corner, in degrees. Unset: judged from the turns nearby.
  std::optional<double> corner_angle{};

  /// One parameter for each point of a curve (time stamps, say), never decreasing, to be kept.
  /// Empty: the parameters are optimised, and run from 0 to 1.
  std::vector<double> parameters{};

  Effort effort = Effort::normal;

  /// 0: one for each core. The result is the same for any number.
  unsigned threads = 0;

  Progress progress{};
};

struct Report {
  std::string method = "auto";
  /// Set if the spline is certified to stay within it.
  std::optional<double> tolerance{};
  /// Of the distances from each point to the spline at that point's parameter.
  double max_error = 0;
  double rms_error = 0;
  double seconds = 0;

  bool operator==(const Report&) const = default;
};

struct FitResult {
  Spline spline;
  /// Where each input row lies on the spline, repeated rows included.
  std::vector<double> parameters{};
  Report report{};
  /// A label for files and pictures. `fit` leaves it empty.
  std::string name{};

  bool operator==(const FitResult&) const = default;
};

/// Fits a small spline to `points`.
///
/// With a tolerance T, the result is proved to keep this promise before it is returned:
/// - Every point is within T of the spline at its parameter. On a curve the parameters never
///   decrease, and an open curve starts at the first point and ends at the last.
/// - Between two points a curve stays within T + L(a + b)/8 of their segment, where L is its length
///   and a and b are the turns at its ends, in radians. A turn above 1 counts as 0, and with
///   `polyline` every turn does.
/// - Between two points a function stays in the range of their y, widened by T plus a quarter of
///   the largest rise over that interval and the two beside it.
///
/// Throws InvalidInput for bad points or options, Infeasible if no spline can do it, and
/// Cancelled if `progress` says to stop.
[[nodiscard]] FitResult fit(const Points& points, const FitOptions& options);

}  // namespace batten
