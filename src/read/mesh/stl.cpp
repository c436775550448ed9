// STL lists the corners of each triangle anew. A point becomes a row when it is first met.
#include <cmath>
#include <cstdint>
#include <unordered_map>

#include "read/mesh/mesh_file.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"

namespace batten::mesh_file {
namespace {

using Corner = std::array<double, 3>;

struct CornerHash {
  std::size_t operator()(const Corner& corner) const {
    constexpr std::size_t mixer = 1'000'003;
    std::size_t hash = 0;
    for (const double x : corner) hash = hash * mixer + std::hash<double>{}(x);
    return hash;
  }
};

struct Facets {
  Trace trace;
  std::unordered_map<Corner, std::size_t, CornerHash> rows;
  std::vector<std::size_t> corners;

  void add_corner(const Corner& corner) {
    const auto [entry, fresh] = rows.try_emplace(corner, rows.size());
    if (fresh) trace.points.push_back(corner);
    corners.push_back(entry->second);
  }

  void end_facet() {
    add_face(corners, trace);
    corners.clear();
  }
};

}  // namespace

Trace read_text_stl(std::string_view text) {
  Facets facets;
  Lines lines(text);
  while (lines.next()) {
    std::string_view rest = lines.line();
    const std::string word = to_lower(take_word(rest));
    if (word == "vertex") facets.add_corner(take_point(rest, lines.number()));
    if (word != "endloop") continue;
    if (facets.corners.size() < 3) fail_at(lines.number(), "a facet needs 3 vertices");
    facets.end_facet();
  }
  if (!facets.corners.empty()) fail_at(lines.number(), "the file ends within a facet");
  return std::move(facets.trace);
}

Trace read_binary_stl(std::string_view bytes) {
  // A title and a count; then for each facet a normal, three corners and two spare bytes.
  constexpr std::size_t head = 84;
  constexpr std::size_t facet = 50;
  if (bytes.size() < head) throw InvalidInput("the file ends within its header");
  const std::size_t count = binary_number<std::uint32_t>(bytes.substr(head - 4));
  if (const std::size_t held = (bytes.size() - head) / facet; count > held)
    throw InvalidInput(
        fmt::format("the header says {} triangles, and the file holds {}", count, held));
  Facets facets;
  for (std::size_t t = 0; t < count; ++t) {
    for (std::size_t k = 1; k <= 3; ++k) {
      Corner corner{};
      for (std::size_t a = 0; a < 3; ++a) {
        corner[a] =
            binary_number<float>(bytes.substr(head + facet * t + sizeof(float) * (3 * k + a)));
        if (!std::isfinite(corner[a]))
          throw InvalidInput(fmt::format("triangle {} has a corner that is not finite", t + 1));
      }
      facets.add_corner(corner);
    }
    facets.end_facet();
  }
  return std::move(facets.trace);
}

}  // namespace batten::mesh_file
