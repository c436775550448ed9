#include "rewrite/gcode/runs.hpp"

#include <algorithm>
#include <cmath>

#include "read/gcode/codes.hpp"
#include "read/text.hpp"

namespace batten::gcode {
namespace {

/// The filament per length may differ by this share within a run, as a line's width then does.
constexpr double flow_variation = 0.05;
/// What a slicer's rounding does to the E of a move, and to its length, in millimetres.
constexpr double extrusion_rounding = 2e-5;
constexpr double length_rounding = 2e-3;

/// An arc that needs more segments than this is long, and leaves little to gain.
constexpr double most_arc_segments = 64;
/// The ends of an arc may differ in radius by this share of the tolerance. Controllers differ in
/// what they make of that, so it is taken off the tolerance.
constexpr double most_mismatch_share = 0.25;
/// Bounds the memory of one fit.
constexpr double most_stretch_segments = 50'000;

/// Where lines of length L or more meet at an angle a, an arc along both strays L a / 8 from them,
/// and the corridor is 2 tolerances wide. So beyond L a = 16 tolerances there must be a joint.
constexpr double widest_bend = 16;

bool is_sharp(const Move& before, const Move& after, double tolerance) {
  if (!before.is_line() || !after.is_line()) return false;
  const double first = before.length();
  const double second = after.length();
  if (first == 0 || second == 0) return false;
  // The chord of the angle, which is a little less than the angle.
  const double turn = distance_between(between(before.to, before.from, -1 / first),
                                       between(after.from, after.to, 1 / second));
  return std::min(first, second) * turn > widest_bend * tolerance;
}

bool names_motion(const Block& block) {
  return std::ranges::any_of(block.g.all(), [](int code) { return role_of(code) == Role::motion; });
}

}  // namespace

double segments_for(const Move& move, double tolerance) {
  if (move.is_line()) return 1;
  // Steps of more than this, in radians, would look like corners.
  constexpr double widest_step = 0.1;
  return std::ceil(std::max(std::sqrt(move.sag_rate() / (arc_flatness_share * tolerance)),
                            std::abs(move.sweep) / widest_step));
}

RunFinder::RunFinder(const Survey& survey, double tolerance)
    : machine_(survey), tolerance_(tolerance) {}

const Batch& RunFinder::scan(std::string_view text, bool is_last) {
  batch_.cuts.clear();
  batch_.stretches.clear();
  run_start_.reset();
  motion_open_ = false;
  while (!text.empty()) {
    const std::string_view rest = text;
    const Block block = parse_block(take_line(text));
    ++line_;
    try {
      take(rest.substr(0, rest.size() - text.size()), block);
    } catch (const InvalidInput& error) {
      fail_at(line_, "{}", error.what());
    }
  }
  if (is_last && motion_open_) batch_.stretches.back().motion_needed = false;
  return batch_;
}

void RunFinder::take(std::string_view text, const Block& block) {
  const Step step = machine_.run(block);
  flow_.watch(block, step, line_);
  std::optional<Cut> cut;
  if (step.cuts) {
    ++cutting_moves_;
    if (const char* reason = obstacle(block, step)) {
      ++left_[reason];
    } else if (step.certain && !flow_.lost()) {
      cut = cut_of(text, block, step);
    }
  }
  // What runs next may be anywhere in the file.
  if (flow_.lost()) motion_open_ = false;
  const bool same_run = cut && continues_run(*cut);
  const bool same_stretch = same_run && continues_stretch(*cut);
  if (motion_open_ && !same_stretch &&
      (names_motion(block) || block.has_any(letters("xyzijkeabcuvw")))) {
    batch_.stretches.back().motion_needed =
        block.kind != Block::Kind::words || !names_motion(block);
    motion_open_ = false;
  }
  if (!cut) return run_start_.reset();
  if (!same_run) {
    ++runs_;
    run_start_ = batch_.cuts.size();
    run_length_ = run_extrusion_ = 0;
  }
  if (!same_stretch) start_stretch();
  run_length_ += cut->move.length();
  run_extrusion_ += cut->extrusion;
  stretch_segments_ += segments_for(cut->move, tolerance());
  batch_.cuts.push_back(*cut);
  ++batch_.stretches.back().last;
  motion_open_ = true;
}

const char* RunFinder::obstacle(const Block& block, const Step& step) const {
  const Modes& modes = machine_.modes();
  if (modes.compensated) return "under cutter compensation (G41 or G42)";
  if (modes.inverse_time) return "with a feed by inverse time (G93)";
  if (modes.diameter == true) return "with X as a diameter (G7)";
  if (modes.absolute_centres) return "with absolute centres (G90.1)";
  if (step.other_axis != 0) return "of a rotary or extra axis";
  if (modes.motion == Motion::cubic) return "on a cubic (G5)";
  const Letters usual = is_arc(modes.motion) ? letters("nxyzfsijkr") : letters("nxyzfs");
  const Letters allowed = usual | (machine_.tool() == Survey::Tool::extruder ? bit('e') : 0);
  const bool plain = block.g.empty() || (block.g.all().size() == 1 && names_motion(block));
  if (!plain || !block.m.empty() || block.has_any(~allowed) || block.computed != 0 ||
      block.has_extras || modes.motion == Motion::rapid)
    return "with more on the line than a move";
  return nullptr;
}

/// Nothing for an arc that is best left as it is.
std::optional<Cut> RunFinder::cut_of(std::string_view text, const Block& block,
                                     const Step& step) const {
  const Modes& modes = machine_.modes();
  Move move{step.from, step.to};
  if (is_arc(modes.motion)) {
    move = arc_of(block, step, modes);
    if (move.plane != modes.arc_plane() ||
        !(segments_for(move, tolerance()) <= most_arc_segments) ||
        radius_mismatch(move) > most_mismatch_share * tolerance())
      return {};
  }
  return Cut{text,
             block.comment,
             move,
             modes.motion,
             step.extrusion,
             machine_.filament(),
             block['n'],
             block['f'],
             block['s'],
             block.decimals,
             block.extrusion_decimals};
}

bool RunFinder::continues_run(const Cut& cut) const {
  if (!run_start_) return false;
  // Only a value that the run itself has set is sure to be in force, and may be dropped.
  const Cut& first = batch_.cuts[*run_start_];
  if ((cut.feed && cut.feed != first.feed) || (cut.power && cut.power != first.power) ||
      cut.comment != first.comment)
    return false;
  if (cut.extrusion == 0) return true;
  if (run_length_ == 0) return false;
  const double flow = run_extrusion_ / run_length_;
  const double expected = flow * cut.move.length();
  const double millimetres = batch_.stretches.back().millimetres;
  return std::abs(cut.extrusion - expected) <=
         flow_variation * expected + (extrusion_rounding + flow * length_rounding) / millimetres;
}

bool RunFinder::continues_stretch(const Cut& cut) const {
  return stretch_segments_ < most_stretch_segments &&
         !is_sharp(batch_.cuts.back().move, cut.move, tolerance());
}

void RunFinder::start_stretch() {
  const Modes& modes = machine_.modes();
  // A printer may know no plane but XY. A program without Y may be a lathe's, whose X is a diameter
  // unless it says otherwise.
  const bool has_y = (machine_.axes_used() & bit('y')) != 0;
  const bool mills = has_y && machine_.tool() != Survey::Tool::extruder;
  const bool turns = modes.plane == Plane::zx && modes.diameter == false;
  const std::size_t next = batch_.cuts.size();
  batch_.stretches.push_back({next,
                              next,
                              runs_,
                              modes,
                              tolerance(),
                              modes.scale * millimetres_in(machine_.unit()),
                              {has_y, mills || turns, mills}});
  stretch_segments_ = 0;
}

}  // namespace batten::gcode
