// The geometry of single entities.
#pragma once

#include <cstddef>
#include <string_view>

#include "read/drawing.hpp"
#include "read/dxf/groups.hpp"
#include "read/dxf/placement.hpp"

namespace batten::dxf {

/// Whether `draw_curve` takes the entity.
bool is_curve(const Record& entity);

/// Adds exactly one path to the drawing. Returns the lines, arcs or spans that the entity has.
std::size_t draw_curve(const Record& entity, const Placement& placement, std::string_view name,
                       Drawing& drawing);

/// The same for a SPLINE or a HELIX.
std::size_t draw_spline(const Record& entity, const Placement& placement, std::string_view name,
                        Drawing& drawing);

}  // namespace batten::dxf
