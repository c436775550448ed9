// What the writers of geometry share.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include <batten/document.hpp>

#include "points/bounds.hpp"

namespace batten {

/// A spline as clamped curves with no jump: a function as its graph, and in several parts if it
/// jumps. Throws Infeasible, naming `format`, if it has more than `most_dimensions` coordinates,
/// not counting a z that never changes.
std::vector<Spline> drawable_curves(const FitResult& result, std::size_t most_dimensions,
                                    std::string_view format);

/// The box around the curve itself, to a thousandth of its size. For a function, around its graph.
Bounds curve_bounds(const Spline& spline);

/// The error that a format may add to this spline.
double allowance_for(const FitResult& result, const WriteOptions& options);
double allowance_for(const SurfaceResult& result, const WriteOptions& options);
/// The same for a mesh of any surface of this `size`.
double mesh_allowance(const Report& report, const WriteOptions& options, double size);

/// What a format that could do without may spend on a shorter or plainer file. Unlike the
/// allowance, it never goes beyond the slack.
double spare_for(const FitResult& result, const WriteOptions& options);

}  // namespace batten
