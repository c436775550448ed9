// What a drawing says about its curves, beside their shape.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace batten {

/// A sheet, in the coordinates of the curves on it.
struct Page {
  /// The corner with the least coordinates.
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  bool operator==(const Page&) const = default;
};

/// What a curve is drawn with. Cutters and plotters choose their settings by it.
struct Pen {
  /// Empty: the default layer.
  std::string layer{};
  /// 0xRRGGBB. Unset: the default colour.
  std::optional<std::uint32_t> colour{};

  bool operator==(const Pen&) const = default;
};

}  // namespace batten
