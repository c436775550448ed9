#pragma once

#include <cstddef>

#include <batten/document.hpp>

namespace batten {

/// A larger mesh is refused.
inline constexpr std::size_t max_mesh_vertices = 2'000'000;

/// Points of a surface on a grid, with y running fastest.
struct Mesh {
  std::size_t rows;
  std::size_t columns;
  Points vertices;
};

/// A grid whose triangles stay within the allowance, or one of `options.samples` a side.
Mesh mesh_of(const SurfaceResult& result, const WriteOptions& options);

}  // namespace batten
