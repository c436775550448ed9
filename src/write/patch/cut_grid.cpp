// The rims are cut into chains, each within one cell. The part of a cell that is in the face is
// found by following a chain, then the edge of the cell to the next chain, and so on round (Weiler
// and Atherton 1977).
#include "write/patch/cut_grid.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace batten::freeform {
namespace {

using Cell = std::array<std::size_t, 2>;
using GridLines = std::array<std::vector<double>, 2>;

/// `enters` and `leaves` say where it meets the edge of its cell: from 0 to 4, anticlockwise from
/// the lowest corner.
struct CellChain {
  Polygon places;
  double enters = 0;
  double leaves = 0;
};

class CellCutter {
 public:
  explicit CellCutter(const GridLines& lines) : lines_(lines) {}

  void add_rim(const Polygon& rim) {
    Cell cell = cell_of(rim[0]);
    CellChain chain;
    std::optional<CellChain> first;
    for (std::size_t k = 0; k < rim.size(); ++k) {
      const Uv& from = rim[k];
      const Uv& to = rim[(k + 1) % rim.size()];
      chain.places.push_back(from);
      for (const Cell goal = cell_of(to); cell != goal;) {
        const auto [axis, crossing] = exit_from(cell, goal, from, to);
        const bool up = goal[axis] > cell[axis];
        chain.places.push_back(crossing);
        chain.leaves = round_cell(cell, axis, up, crossing);
        if (first) {
          chains_[cell].push_back(std::move(chain));
        } else {
          first = std::move(chain);
        }
        cell[axis] = up ? cell[axis] + 1 : cell[axis] - 1;
        chain = {{crossing}, round_cell(cell, axis, !up, crossing)};
      }
    }
    if (!first) return;  // A hole within one cell is too small to show.
    chain.places.insert(chain.places.end(), first->places.begin(), first->places.end());
    chain.leaves = first->leaves;
    chains_[cell].push_back(std::move(chain));
  }

  FlatMesh finish(std::span<const Polygon> rims) {
    for (std::size_t i = 0; i + 1 < lines_[0].size(); ++i) {
      // Only a rim can change whether the next cell is inside.
      std::optional<bool> inside;
      for (std::size_t j = 0; j + 1 < lines_[1].size(); ++j) {
        const Polygon square{{lines_[0][i], lines_[1][j]},
                             {lines_[0][i + 1], lines_[1][j]},
                             {lines_[0][i + 1], lines_[1][j + 1]},
                             {lines_[0][i], lines_[1][j + 1]}};
        if (const auto found = chains_.find({i, j}); found != chains_.end()) {
          add_parts(square, found->second);
          inside.reset();
          continue;
        }
        if (!inside)
          inside = encloses(rims,
                            {(square[0][0] + square[2][0]) / 2, (square[0][1] + square[2][1]) / 2});
        if (*inside) add_polygon(square);
      }
    }
    return std::move(mesh_);
  }

 private:
  [[nodiscard]] Cell cell_of(const Uv& place) const {
    Cell cell{};
    for (std::size_t a = 0; a < 2; ++a) {
      const auto inner = std::span(lines_[a]).subspan(1, lines_[a].size() - 2);
      cell[a] = static_cast<std::size_t>(std::ranges::upper_bound(inner, place[a]) - inner.begin());
    }
    return cell;
  }

  /// The axis along which a segment first leaves a cell, and where.
  [[nodiscard]] std::pair<std::size_t, Uv> exit_from(const Cell& cell, const Cell& goal,
                                                     const Uv& from, const Uv& to) const {
    Uv walls{};
    Uv shares{endless, endless};
    for (std::size_t a = 0; a < 2; ++a) {
      walls[a] = lines_[a][cell[a] + (goal[a] > cell[a] ? 1 : 0)];
      if (goal[a] != cell[a]) shares[a] = (walls[a] - from[a]) / (to[a] - from[a]);
    }
    const std::size_t axis = shares[0] <= shares[1] ? 0 : 1;
    const std::size_t other = 1 - axis;
    walls[other] = std::clamp(std::lerp(from[other], to[other], shares[axis]),
                              lines_[other][cell[other]], lines_[other][cell[other] + 1]);
    return {axis, walls};
  }

  [[nodiscard]] double round_cell(const Cell& cell, std::size_t axis, bool high,
                                  const Uv& place) const {
    const std::size_t other = 1 - axis;
    const double low = lines_[other][cell[other]];
    const double share = (place[other] - low) / (lines_[other][cell[other] + 1] - low);
    if (axis == 0) return high ? 1 + share : 4 - share;
    return high ? 3 - share : share;
  }

  void add_parts(const Polygon& square, const std::vector<CellChain>& chains) {
    std::vector<bool> used(chains.size());
    for (std::size_t start = 0; start < chains.size(); ++start) {
      Polygon part;
      for (std::size_t k = start; !used[k];) {
        used[k] = true;
        part.insert(part.end(), chains[k].places.begin(), chains[k].places.end());
        const double leaves = chains[k].leaves;
        std::pair next{endless, k};
        for (std::size_t other = 0; other < chains.size(); ++other) {
          const double enters = chains[other].enters;
          next = std::min(next, {enters < leaves ? enters + 4 : enters, other});
        }
        for (auto corner = static_cast<std::size_t>(leaves) + 1; real(corner) < next.first;
             ++corner)
          part.push_back(square[corner % 4]);
        k = next.second;
      }
      add_polygon(std::move(part));
    }
  }

  /// Cuts off ears, the one with the shortest cut first.
  void add_polygon(Polygon polygon) {
    polygon.erase(std::ranges::unique(polygon).begin(), polygon.end());
    for (std::size_t count = polygon.size(); count >= 3; --count) {
      const auto ear = [&](std::size_t k) {
        return std::array{polygon[(k + count - 1) % count], polygon[k], polygon[(k + 1) % count]};
      };
      std::pair best{endless, no_index};
      for (std::size_t k = 0; k < count; ++k) {
        const std::array<Uv, 3> t = ear(k);
        const std::pair offer{squared(lifted(t[2]) - lifted(t[0])), k};
        const auto blocks = [&](const Uv& p) {
          return std::ranges::count(t, p) == 0 && turn(t[0], t[1], p) >= 0 &&
                 turn(t[1], t[2], p) >= 0 && turn(t[2], t[0], p) >= 0;
        };
        if (offer < best && turn(t[0], t[1], t[2]) > 0 && std::ranges::none_of(polygon, blocks))
          best = offer;
      }
      if (best.second == no_index) return;  // What is left has no area.
      const std::array<Uv, 3> t = ear(best.second);
      mesh_.triangles.push_back({vertex(t[0]), vertex(t[1]), vertex(t[2])});
      polygon.erase(polygon.begin() + static_cast<std::ptrdiff_t>(best.second));
    }
  }

  std::size_t vertex(const Uv& place) {
    const auto [entry, fresh] = vertices_.try_emplace(place, mesh_.places.size());
    if (fresh) mesh_.places.push_back(place);
    return entry->second;
  }

  const GridLines& lines_;
  std::map<Cell, std::vector<CellChain>> chains_;
  std::map<Uv, std::size_t> vertices_;
  FlatMesh mesh_;
};

}  // namespace

FlatMesh cut_grid(const GridLines& lines, std::span<const Polygon> rims) {
  CellCutter cutter(lines);
  for (const Polygon& rim : rims) cutter.add_rim(rim);
  return cutter.finish(rims);
}

}  // namespace batten::freeform
