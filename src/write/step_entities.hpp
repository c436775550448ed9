// The entities of STEP AP214, for the files that put them together.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "write/cad.hpp"
#include "write/output.hpp"

namespace batten {

/// A user's text as a whole string, with its quotes.
std::string step_string(std::string_view text);
std::string step_list(const std::vector<std::string>& items);

/// The data section. Each method adds entities, and returns a reference to the last.
class StepEntities {
 public:
  template <class... Arguments>
  std::string add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    append(text, "#{}={};\n", ++count_, fmt::format(format, std::forward<Arguments>(arguments)...));
    return fmt::format("#{}", count_);
  }

  std::string point(const Point3& point);
  /// Returns a list of references.
  std::string points(std::span<const Point3> points, std::size_t dimension = 3);
  std::string direction(const Point3& direction);
  /// With a `dimension` of 2, it is a curve in the parameters of a surface.
  std::string curve(const CadCurve& curve, std::string_view name = "", std::size_t dimension = 3);
  /// A trimmed LINE or CIRCLE.
  std::string curve(const Move& move, std::string_view name = "");
  /// A composite curve, which CAD programs read as edges that share their ends.
  std::string wire(const CadWire& wire);
  std::string surface(const CadSurface& surface);

  std::string context(Unit unit);
  std::string product_shape(std::string_view name);

  std::string text;

 private:
  std::string stroke(const Stroke& stroke, std::string_view name);
  std::string length_unit(Unit unit);

  std::size_t count_ = 0;
};

}  // namespace batten
