// Lengths, transforms and viewports. All throw InvalidInput with the text at fault.
#pragma once

#include <optional>
#include <string_view>

#include <batten/page.hpp>

#include "read/drawing.hpp"

namespace batten::svg {

/// CSS has 96 pixels to the inch.
inline constexpr double millimetres_per_pixel = 25.4 / 96;

/// The map (x, y) -> (a x + c y + e, b x + d y + f).
struct Transform {
  double a = 1;
  double b = 0;
  double c = 0;
  double d = 1;
  double e = 0;
  double f = 0;

  [[nodiscard]] Vec direction(const Vec& p) const {
    return xyz(a * p[0] + c * p[1], b * p[0] + d * p[1]);
  }
  [[nodiscard]] Vec operator()(const Vec& p) const { return direction(p) + xyz(e, f); }

  /// This map after `inner`.
  [[nodiscard]] Transform operator*(const Transform& inner) const;

  /// The largest factor by which it stretches a length.
  [[nodiscard]] double stretch() const;
};

Transform rotation(double degrees);

/// What relative lengths refer to. The defaults are those of browsers.
struct Ruler {
  double width = 300;
  double height = 150;
  double font_size = 16;

  /// In user units, with percentages of `whole`.
  [[nodiscard]] double length(std::string_view text, double whole) const;
  [[nodiscard]] double x(std::string_view text) const { return length(text, width); }
  [[nodiscard]] double y(std::string_view text) const { return length(text, height); }
  [[nodiscard]] double radius(std::string_view text) const;
};

/// Whether a length is in millimetres, inches or the like.
bool is_physical(std::string_view length);

/// In the syntax of the attribute or in that of CSS. `origin` is the value of transform-origin.
Transform parse_transform(std::string_view text, std::string_view origin, const Ruler& ruler);

/// Nothing if the text is empty, or gives the box no area.
std::optional<Page> parse_view_box(std::string_view text);

/// The map that shows `view` in `port`, as the value of preserveAspectRatio asks.
Transform view_transform(const Page& view, const Page& port, std::string_view aspect);

}  // namespace batten::svg
