#pragma once

#include <string>

#include <batten/document.hpp>

#include "path/move.hpp"

namespace batten {

/// The map from a spline's coordinates to those of an SVG path.
struct SvgFrame {
  Xy shift{};
  /// Of y. It is 1 for all but graphs.
  double stretch = 1;

  [[nodiscard]] Xy map(Xy point) const {
    return {point.x - shift.x, (point.y - shift.y) * stretch};
  }
};

/// Appends what goes in the `d` of a path: absolute commands, with the digits that the tolerance
/// needs. Throws Infeasible unless the curve is level.
void append_svg_path(std::string& text, const FitResult& result, const WriteOptions& options,
                     const SvgFrame& frame = {});

}  // namespace batten
