#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <batten/methods.hpp>
#include <batten/patch.hpp>
#include <batten/points.hpp>

namespace batten {

/// The most control points that a patch is given.
inline constexpr std::size_t max_patch_controls = 6400;

/// Fields that FitOptions has too mean what they do there.
struct PatchOptions {
  // The goal: at most one of the next two. With none, an information criterion chooses the net.
  std::optional<double> tolerance{};
  /// Along u and v. u runs along the sections, round a tube, or along the longer side of a sheet.
  std::optional<std::array<std::size_t, 2>> controls{};

  // How the points are joined: at most one of the next two. With none, they are a cloud.

  /// The faces of a mesh, as rows from 0.
  std::vector<std::array<std::size_t, 3>> triangles{};
  /// The number of rows in each section, or in each line of a grid. They add up to all the rows.
  std::vector<std::size_t> sections{};

  /// A tube, which is closed in u. Unset: only if every section ends with its first point again.
  std::optional<bool> closed{};
  /// 2 to 5, in both directions.
  int degree = 3;
  bool robust = false;
  Effort effort = Effort::normal;
  unsigned threads = 0;
  Progress progress{};
  double reserve = 0;
};

/// Fits one small free-form surface to rows (x, y, z) that cover a sheet or a tube.
///
/// With a tolerance, every point is within it of the surface at its parameters. With any goal, the
/// face has been probed for folds. Its edge follows that of the data: a sheet whose outline has no
/// four corners is trimmed. Small holes are bridged.
///
/// Throws as `fit` does. A shape that one patch cannot cover, such as a sphere, is Infeasible.
[[nodiscard]] PatchResult fit_patch(const Points& points, const PatchOptions& options = {});

}  // namespace batten
