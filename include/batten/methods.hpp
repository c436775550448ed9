// The choices of method, and the settings of each.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

namespace batten {

/// How the knots are placed.
enum class Method {
  automatic,  ///< Optimises knots and parameters, and prunes. It gives the smallest splines.
  curvature,  ///< Aguilar et al. 2018. It needs no tolerance.
  bisect,     ///< Dung and Tjahjowidodo 2017. It finds the multiplicity of each knot.
  genetic,    ///< NSGA-II, after González et al. 2018.
};

/// What a curve is made of.
enum class Segments {
  spline,        ///< One spline, as smooth as its degree allows.
  beziers,       ///< The fewest cubics, tangent except at corners: for SVG and fonts.
  arcs,          ///< The fewest lines, arcs and helices: for machines.
  tangent_arcs,  ///< Lines and arcs in a plane, tangent except at corners.
  mixed,         ///< Lines and arcs where the points lie on one, and splines between: for CAD.
};

/// How hard to search for a smaller spline. The promise holds at every level.
enum class Effort { fast, normal, best };

/// Is told the share of the work that is done, and returns false to stop. It is called from any of
/// the threads, but by one at a time.
using Progress = std::function<bool(double done)>;

struct CurvatureOptions {
  /// A knot is inserted wherever the tangent sweeps more than this between two, in degrees.
  double max_angle = 30;
  /// Whether the knots around a new one are moved to their best places again.
  bool readjust = true;
};

struct BisectOptions {
  /// Split, join and shift on threads, in place of the serial split.
  bool parallel = false;
  /// A knot is repeated only where the derivative that this frees turns by more, in degrees.
  double kink_angle = 0.002;
};

struct GeneticOptions {
  std::size_t population = 80;
  std::size_t generations = 200;
  /// The most of the population that the first front may fill.
  double pareto_fraction = 0.4;
  std::uint64_t seed = 1;
};

/// The weight epsilon of the integrated squared second derivatives, which is added to the sum of
/// the squared errors.
struct Smoothing {
  /// Unset: chosen from the data.
  std::optional<double> epsilon{};
};

/// How points get their parameters. See Balta et al. 2019.
enum class Spacing {
  automatic,
  uniform,
  chord,
  centripetal,
  universal,          ///< Uniform knots, with each point at the peak of its basis function.
  foley,              ///< Foley and Nielson: chords and angles in an affine-invariant metric.
  dynamic,            ///< An exponent for each chord, as published. It depends on the units.
  dynamic_unit_free,  ///< The same on chords divided by their geometric mean.
};

struct Parameterization {
  Spacing spacing = Spacing::automatic;
  /// The power of the chord length in `centripetal`.
  double exponent = 0.5;
  /// The powers of the longest and of the shortest chord in the dynamic spacings.
  double min_exponent = 0.35;
  double max_exponent = 0.65;
};

}  // namespace batten
