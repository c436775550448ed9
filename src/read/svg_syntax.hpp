// The small languages inside SVG attributes. All throw InvalidInput with the text at fault.
#pragma once

#include <string_view>
#include <vector>

#include "read/drawing.hpp"

namespace batten {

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
};

std::vector<double> parse_number_list(std::string_view text);

Transform parse_transform(std::string_view text);

/// Draws path data, with a path for each subpath.
void draw_path(std::string_view data, const Transform& transform, std::string_view name,
               Drawing& drawing);

}  // namespace batten
