// What a DXF file shows: the curves of model space, and those that its blocks bring there.
#pragma once

#include <cstddef>
#include <functional>

#include <batten/read.hpp>

#include "read/drawing.hpp"
#include "read/dxf/file.hpp"
#include "read/dxf/placement.hpp"

namespace batten::dxf {

inline constexpr std::size_t max_block_depth = 64;

/// One appearance of a curve.
struct Shown {
  const Record& entity;
  const Block& owner;
  const Placement& placement;
  Pen pen;
};

/// Calls `visit` in the order of the file, and tells `drawing` what is left out. Throws
/// InvalidInput, before any call, if the blocks hold themselves or exceed a limit.
void for_each_curve(const File& file, const ReadOptions& options, Drawing& drawing,
                    const std::function<void(const Shown&)>& visit);

/// A dataset with no curves, that says what the coordinates measure.
Dataset measure_of(const File& file);

}  // namespace batten::dxf
