// The readers of triangle meshes. Each gives one trace: the vertices, with the triangles.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include <batten/read.hpp>

namespace batten::mesh_file {

/// The most vertices, and the most triangles, in one file.
inline constexpr std::size_t max_items = 50'000'000;

/// Nothing, unless the bytes or the extension (in lower case) say OBJ, STL or PLY.
std::optional<Dataset> read_mesh(std::string_view bytes, std::string_view extension);

Trace read_obj(std::string_view text);
Trace read_text_stl(std::string_view text);
Trace read_binary_stl(std::string_view bytes);
Trace read_ply(std::string_view bytes);

/// Removes the next word from `text`. It is empty at the end.
std::string_view take_word(std::string_view& text);

/// Removes three finite numbers from the rest of line number `line`.
std::array<double, 3> take_point(std::string_view& text, std::size_t line);

/// Adds a face as a fan of triangles.
void add_face(std::span<const std::size_t> corners, Trace& trace);

/// The number in the first bytes.
template <class Number>
Number binary_number(std::string_view bytes, std::endian order = std::endian::little) {
  std::array<char, sizeof(Number)> raw{};
  bytes.copy(raw.data(), raw.size());
  if (order != std::endian::native) std::ranges::reverse(raw);
  return std::bit_cast<Number>(raw);
}

}  // namespace batten::mesh_file
