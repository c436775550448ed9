#include "read/mesh/mesh_file.hpp"

#include <cmath>
#include <cstdint>
#include <utility>

#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::mesh_file {
namespace {

/// The signs of a format lie within this many bytes of the start.
constexpr std::size_t sign_bytes = 4096;

/// Some binary files start with "solid" too, so they are known by their length.
bool has_stl_length(std::string_view bytes) {
  return bytes.size() > 84 &&
         bytes.size() == 84 + 50 * std::uint64_t{binary_number<std::uint32_t>(bytes.substr(80))};
}

bool starts_as_obj(std::string_view head) {
  for (Lines lines(head); lines.next();) {
    std::string_view line = lines.line();
    const std::string_view word = take_word(line);
    if (!word.empty() && word[0] != '#' && !is_one_of(word, {"mtllib", "o", "g"}))
      return word == "v";
  }
  return false;
}

std::optional<Trace> read_trace(std::string_view bytes, std::string_view extension) {
  const std::string head = to_lower(trim(bytes.substr(0, sign_bytes)));
  const auto text = [&] { return decode_text(std::string(bytes)); };
  if (extension == ".ply" ||
      (head.starts_with("ply") && head.find("\nformat ") != std::string::npos))
    return read_ply(bytes);
  if (has_stl_length(bytes)) return read_binary_stl(bytes);
  if (extension == ".stl" && head.find('\0') != std::string::npos) return read_binary_stl(bytes);
  if (extension == ".stl" ||
      (head.starts_with("solid") && head.find("outer loop") != std::string::npos))
    return read_text_stl(text());
  if (extension == ".obj" || (extension.empty() && starts_as_obj(head))) return read_obj(text());
  return {};
}

}  // namespace

std::string_view take_word(std::string_view& text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  std::size_t size = 0;
  while (size < text.size() && !is_space(text[size])) ++size;
  return std::exchange(text, text.substr(size)).substr(0, size);
}

std::array<double, 3> take_point(std::string_view& text, std::size_t line) {
  std::array<double, 3> point{};
  for (double& coordinate : point) {
    const std::string_view word = take_word(text);
    if (word.empty()) fail_at(line, "a vertex needs 3 coordinates");
    coordinate = parse_number(word).value_or(NAN);
    if (!std::isfinite(coordinate)) fail_at(line, "{} is not a finite number", in_quotes(word));
  }
  return point;
}

void add_face(std::span<const std::size_t> corners, Trace& trace) {
  if (trace.triangles.size() + corners.size() > max_items + 2)
    throw InvalidInput(fmt::format("the mesh has more than the limit of {} triangles", max_items));
  for (std::size_t k = 2; k < corners.size(); ++k)
    trace.triangles.push_back({corners[0], corners[k - 1], corners[k]});
}

std::optional<Dataset> read_mesh(std::string_view bytes, std::string_view extension) {
  std::optional<Trace> trace = read_trace(bytes, extension);
  if (!trace) return {};
  if (trace->points.empty()) throw InvalidInput("the mesh has no vertices");
  Dataset dataset;
  dataset.traces.push_back(std::move(*trace));
  return dataset;
}

}  // namespace batten::mesh_file
