// Small readers of the files that batten writes. They share no code with its readers or writers.
#pragma once

#include <string>
#include <vector>

#include <batten/document.hpp>

#include "tests/cpp/point.hpp"

namespace batten::testing {

/// The control points of a Bézier curve.
using Segment = std::vector<Point>;

/// What the file of one curve or function draws, in the coordinates of the data, which has
/// `dimension` of them. Arcs become cubics that differ from them by less than a double's rounding.
std::vector<Segment> read_back(const std::string& text, Format format, std::size_t dimension);

}  // namespace batten::testing
