#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include <batten/spline.hpp>

#include "support/vec.hpp"

namespace batten {

/// Where an open spline has its knots. A closed one has them at the parameters for an odd degree,
/// and between them for an even one.
enum class Layout {
  averaged,  ///< Each is the mean of `degree` parameters.
  /// Each is the median of those, which for an odd degree is a parameter: the "not-a-knot" spline.
  /// A mean lies too far into the longer gaps where the parameters are very uneven.
  at_rows,
  uniform,
  natural,  ///< At the parameters, with no curvature at the ends. For cubics.
};

struct Collocation {
  std::size_t degree;
  bool closed;
  Layout layout = Layout::averaged;
  /// For a curve, directions. For a function, slopes.
  std::optional<Vec> start_tangent{};
  std::optional<Vec> end_tangent{};
};

/// The spline through `points` at increasing `parameters`, of which a closed one has one more.
/// Nothing if rounding leaves the equations singular.
std::optional<Spline> collocate(const Points& points, std::span<const double> parameters,
                                const Collocation& how);

}  // namespace batten
