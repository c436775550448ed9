#pragma once

#include <cstddef>
#include <span>
#include <string>

#include <batten/fit.hpp>

#include "rewrite/gcode/runs.hpp"

namespace batten::gcode {

/// What is to become of a stretch.
struct Refit {
  /// The lines that replace it. Empty: it stays.
  std::string text{};
  /// A line to follow them, unless more lines like these do: it puts the source's motion in force.
  std::string handover{};
  std::size_t moves = 0;
  /// In the unit of its lines.
  double max_error = 0;
  /// Why it stays, if that is worth a note.
  const char* obstacle = nullptr;
};

/// Fits lines and arcs to the cuts, and keeps them if they are fewer and take fewer bytes.
Refit refit(std::span<const Cut> cuts, const Stretch& stretch, const FitOptions& wishes);

}  // namespace batten::gcode
