// Finds the moves of a program that may be replaced.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/gcode/machine.hpp"
#include "rewrite/gcode/flow_watch.hpp"

namespace batten::gcode {

/// A line that does nothing but cut. Lengths are in the unit of that line.
struct Cut {
  /// With its line end.
  std::string_view text;
  std::string_view comment;
  Move move;
  Motion motion;
  /// What it feeds, and the value of an absolute E after it.
  double extrusion;
  double filament;
  /// Its N, F and S.
  std::optional<double> number;
  std::optional<double> feed;
  std::optional<double> power;
  int decimals;
  int extrusion_decimals;
};

/// Cuts on consecutive lines that share their feed, power and state are a run. A stretch is a part
/// of one, between corners that no fit could pass.
struct Stretch {
  /// A range of `Batch::cuts`.
  std::size_t first;
  std::size_t last;
  /// Counts the runs of the program.
  std::size_t run;
  Modes modes;
  /// In the unit of its lines.
  double tolerance;
  double millimetres;
  /// By `Plane`: whether the machine surely cuts arcs there as they are meant.
  std::array<bool, 3> planes;
  /// The next move may count on the G code of the last cut.
  bool motion_needed = true;
};

/// What was found in one part of a program. It points into that text.
struct Batch {
  std::vector<Cut> cuts;
  std::vector<Stretch> stretches;

  [[nodiscard]] std::span<const Cut> cuts_of(const Stretch& stretch) const {
    return std::span(cuts).subspan(stretch.first, stretch.last - stretch.first);
  }
};

/// An arc of the source is fitted as segments that stay within this share of the tolerance.
inline constexpr double arc_flatness_share = 0.04;

/// The number of those segments.
double segments_for(const Move& move, double tolerance);

class RunFinder {
 public:
  /// The tolerance is in the first unit of the file.
  RunFinder(const Survey& survey, double tolerance);

  /// Takes the next part of the program, in whole lines. No run goes on from one to the next.
  const Batch& scan(std::string_view text, bool is_last);

  [[nodiscard]] std::size_t runs() const { return runs_; }
  /// All the moves with the tool at work, in runs or not.
  [[nodiscard]] std::size_t cutting_moves() const { return cutting_moves_; }
  /// How many of them were left out of the runs, for each reason worth a note.
  [[nodiscard]] const std::map<std::string_view, std::size_t>& left() const { return left_; }
  [[nodiscard]] const FlowWatch& flow() const { return flow_; }

 private:
  void take(std::string_view text, const Block& block);
  [[nodiscard]] const char* obstacle(const Block& block, const Step& step) const;
  [[nodiscard]] std::optional<Cut> cut_of(std::string_view text, const Block& block,
                                          const Step& step) const;
  [[nodiscard]] bool continues_run(const Cut& cut) const;
  [[nodiscard]] bool continues_stretch(const Cut& cut) const;
  void start_stretch();
  [[nodiscard]] double tolerance() const { return tolerance_ / machine_.modes().scale; }

  Machine machine_;
  FlowWatch flow_;
  double tolerance_;
  Batch batch_;
  std::size_t line_ = 0;

  /// The first cut of the run that the last line belongs to, if it belongs to one.
  std::optional<std::size_t> run_start_;
  double run_length_ = 0;
  double run_extrusion_ = 0;
  double stretch_segments_ = 0;
  /// No line has moved, or named a motion, since the last stretch.
  bool motion_open_ = false;

  std::size_t runs_ = 0;
  std::size_t cutting_moves_ = 0;
  std::map<std::string_view, std::size_t> left_;
};

}  // namespace batten::gcode
