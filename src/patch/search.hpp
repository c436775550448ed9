// The search for a net, for each goal.
#pragma once

#include "patch/settle.hpp"

namespace batten::freeform {

/// The rows, scaled so that their box has a diagonal of 1 and is centred on the origin.
struct Scan {
  std::vector<Xyz> points;
  std::vector<bool> left_out;
};

// Each takes the first skin, leaves the last, and returns the place of every row on it.

std::vector<Uv> search_within(const Scan& scan, double tolerance, const PatchOptions& options,
                              Settler& settler, Skin& skin);

/// With `options.controls`, or else with as many as Schwarz's criterion (1978) finds in the data.
std::vector<Uv> search_squares(const Scan& scan, const PatchOptions& options, Settler& settler,
                               Skin& skin);

}  // namespace batten::freeform
