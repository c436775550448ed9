#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <batten/methods.hpp>
#include <batten/points.hpp>
#include <batten/result.hpp>

namespace batten {

/// An immutable tensor-product spline z = f(x, y), laid out as `scipy.interpolate.NdBSpline`.
/// Each pair is for x and then y. Beyond its rectangle the patches at the edge go on.
class Surface {
 public:
  /// The height of control point (i, j) is `heights[i * controls()[1] + j]`.
  /// Throws InvalidInput unless each direction would make a Spline.
  Surface(std::array<int, 2> degree, std::array<std::vector<double>, 2> knots,
          std::vector<double> heights);

  [[nodiscard]] std::array<int, 2> degree() const { return degree_; }
  [[nodiscard]] const std::array<std::vector<double>, 2>& knots() const { return knots_; }
  [[nodiscard]] const std::vector<double>& heights() const { return heights_; }
  [[nodiscard]] std::array<std::size_t, 2> controls() const;

  /// The height, or its partial derivative of order `dx` in x and `dy` in y.
  [[nodiscard]] double operator()(double x, double y, int dx = 0, int dy = 0) const;

  /// The same at the first two coordinates of each row.
  [[nodiscard]] std::vector<double> evaluate(const Points& places, int dx = 0, int dy = 0) const;

  bool operator==(const Surface&) const = default;

 private:
  std::array<int, 2> degree_;
  std::array<std::vector<double>, 2> knots_;
  std::vector<double> heights_;
};

/// The fields mean what they do in FitOptions.
struct SurfaceOptions {
  std::optional<double> tolerance{};
  std::optional<std::array<std::size_t, 2>> controls{};
  std::optional<double> rms{};

  /// 2 to 5, in both directions.
  int degree = 3;
  std::vector<double> weights{};
  std::vector<double> tolerances{};
  bool robust = false;
  /// For `controls`, or for no goal.
  Smoothing smoothing{};

  /// `automatic` or `genetic`.
  Method method = Method::automatic;
  bool repair = true;
  GeneticOptions genetic{};
  Effort effort = Effort::normal;
  unsigned threads = 0;
  Progress progress{};
  double reserve = 0;
};

struct SurfaceResult {
  Surface surface;
  Report report{};
  std::string name{};

  bool operator==(const SurfaceResult&) const = default;
};

/// Fits a small surface to rows (x, y, z), gridded or scattered, in any order. With a tolerance,
/// every z is within it of the surface. Where there is no data, the surface bends as little as it
/// can. Throws as `fit` does.
[[nodiscard]] SurfaceResult fit_surface(const Points& points, const SurfaceOptions& options = {});

}  // namespace batten
