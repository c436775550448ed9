// The text of DXF: groups, each a code and a value on lines of their own.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "write/dxf_entities.hpp"
#include "write/output.hpp"

namespace batten {

/// A user's text as a value, in ASCII.
std::string dxf_text(std::string_view text);

std::string_view dxf_type(const DxfEntity& entity);

class DxfGroups {
 public:
  /// Writes group codes, each followed by its value. An enumerator is a handle.
  template <class Value, class... Rest>
  void put(int code, const Value& value, const Rest&... rest) {
    if constexpr (std::is_same_v<Value, double>) {
      append(text_, "{:3}\n{}\n", code, real_text(value));
    } else if constexpr (std::is_enum_v<Value>) {
      append(text_, "{:3}\n{:X}\n", code, static_cast<std::underlying_type_t<Value>>(value));
    } else {
      append(text_, "{:3}\n{}\n", code, value);
    }
    if constexpr (sizeof...(rest) > 0) put(rest...);
  }

  void put_point(std::span<const double> point) { put(10, point[0], 20, point[1], 30, point[2]); }
  void put_extrusion(const DxfPlane& plane);

  /// What follows the groups that all entities have. R12 marks no subclasses.
  void put_geometry(const DxfEntity& entity, bool with_subclass = true);

  /// All that was put since the last call.
  std::string take_text() { return std::exchange(text_, ""); }

 private:
  void put_shape(const DxfPolyline& polyline);
  void put_shape(const DxfCircle& circle);
  void put_shape(const DxfLine& line);
  void put_shape(const CadCurve& curve);

  std::string text_;
};

}  // namespace batten
