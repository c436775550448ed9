// Wavefront OBJ. Only vertices and faces matter here.
#include <charconv>

#include "read/mesh/mesh_file.hpp"
#include "read/text.hpp"
#include "support/unicode.hpp"

namespace batten::mesh_file {
namespace {

/// A corner is "v", "v/t", "v//n" or "v/t/n". v counts from 1, or if negative from the last so far.
std::size_t corner_of(std::string_view word, std::size_t vertices, std::size_t line) {
  const std::string_view digits = word.substr(0, word.find('/'));
  const char* const first = std::to_address(digits.begin());
  const char* const last = std::to_address(digits.end());
  std::ptrdiff_t number = 0;
  const bool whole = std::from_chars(first, last, number).ptr == last;
  if (number < 0) number += static_cast<std::ptrdiff_t>(vertices) + 1;
  if (!whole || number <= 0) fail_at(line, "{} is not the number of a vertex", in_quotes(word));
  return static_cast<std::size_t>(number - 1);
}

}  // namespace

Trace read_obj(std::string_view text) {
  Trace trace;
  std::vector<std::size_t> corners;
  // A face may come before its vertices.
  std::size_t needed = 0;
  std::size_t needed_at = 0;
  bool face_goes_on = false;
  for (Lines lines(text); lines.next();) {
    std::string_view rest = lines.line().substr(0, lines.line().find('#'));
    const std::string_view kind = std::exchange(face_goes_on, false) ? "f" : take_word(rest);
    if (kind == "v") {
      if (trace.points.size() == max_items)
        fail_at(lines.number(), "the mesh has more than the limit of {} vertices", max_items);
      trace.points.push_back(take_point(rest, lines.number()));
    }
    if (kind != "f") continue;
    for (std::string_view word; !(word = take_word(rest)).empty();) {
      face_goes_on = word == "\\";
      if (face_goes_on) break;
      corners.push_back(corner_of(word, trace.points.size(), lines.number()));
      if (corners.back() < needed) continue;
      needed = corners.back() + 1;
      needed_at = lines.number();
    }
    if (face_goes_on) continue;
    if (corners.size() < 3) fail_at(lines.number(), "a face needs 3 or more corners");
    add_face(corners, trace);
    corners.clear();
  }
  if (needed > trace.points.size())
    fail_at(needed_at, "a face has vertex {}, and there are {}", needed, trace.points.size());
  return trace;
}

}  // namespace batten::mesh_file
