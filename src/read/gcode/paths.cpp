// The paths of a program: its runs of moves with the tool at work. Travel, or any loss of the
// position, ends a run.
#include <fmt/format.h>

#include <utility>

#include <batten/error.hpp>

#include "read/drawing.hpp"
#include "read/formats.hpp"
#include "read/gcode/codes.hpp"
#include "read/gcode/machine.hpp"
#include "read/gcode/subprograms.hpp"

namespace batten::gcode {
namespace {

/// The ends of an arc may differ in radius by this share of it, and by this much besides: five
/// times the rounding of a program with two decimals.
constexpr double mismatch_share = 0.05;
constexpr double mismatch_floor = 0.025;

class PathReader {
 public:
  PathReader(const Survey& survey, const ReadOptions& options)
      : machine_(survey), drawing_(options.flatness), projects_(!options.columns.empty()) {
    if (survey.relative_extrusion)
      drawing_.note("E does not rise as a total would, so it is read as relative (M83)");
  }

  void take(const Block& block) {
    if (block.kind == Block::Kind::macro) drawing_.skip("macro");
    const Step step = machine_.run(block);
    check(step);
    if (step.errand || step.unknown_offset) running_ = false;
    // Homing is too usual to be worth a note.
    if (step.errand && step.errand != 280) drawing_.skip(code_name('G', *step.errand));
    if (step.unknown_offset && has_cut_) {
      drawing_.note(
          fmt::format("the machine holds the offset of {}, so its paths are read as if that "
                      "were 0, and may overlap the others",
                      code_name('G', *step.unknown_offset)));
    }
    if (!step.moves) return;
    if (step.other_axis != 0 && has_cut_ && !step.cuts)
      drawing_.note("a rotary or extra axis moves between the paths, which is not followed");
    if (step.cuts && step.placed) return cut(block, step);
    const Motion motion = machine_.modes().motion;
    const bool prints = machine_.tool() == Survey::Tool::extruder;
    if (prints && step.placed && step.from == step.to && !is_arc(motion)) return;
    running_ = false;
    if (motion == Motion::cycle) {
      drawing_.skip("canned cycle or other move");
    } else if (step.cuts) {
      drawing_.skip("feed move from an unknown place");
    } else if (motion != Motion::rapid && !prints) {
      drawing_.skip("feed move with the tool off");
    }
  }

  Dataset finish() && {
    Dataset dataset = std::move(drawing_).finish("feed moves (G1, G2, G3 or G5)");
    dataset.unit = machine_.unit();
    return dataset;
  }

 private:
  void check(const Step& step) const {
    if (step.transform) {
      throw InvalidInput(fmt::format("{} transforms the coordinates, which is not followed",
                                     code_name('G', *step.transform)));
    }
    if (step.other_axis != 0 && step.cuts && !projects_) {
      throw InvalidInput(
          fmt::format("the {:c} axis moves in a cut, which is not followed; to read the other "
                      "axes all the same, name them with --columns",
                      step.other_axis - 'a' + 'A'));
    }
  }

  /// In the first unit of the file, and the offsets of its first cut.
  [[nodiscard]] Vec point_at(const Place& place) const {
    return {3, [&](std::size_t a) {
              const double shift = machine_.offsets().origin(a) - first_offsets_.origin(a);
              return machine_.modes().scale * place[a] + shift;
            }};
  }

  void cut(const Block& block, const Step& step) {
    const Modes& modes = machine_.modes();
    if (!std::exchange(has_cut_, true)) first_offsets_ = machine_.offsets();
    if (!running_) drawing_.start_path("", point_at(step.from));
    running_ = true;
    if (modes.compensated)
      drawing_.note("G41 or G42 is on: the path is the contour, not that of the tool's centre");
    if (is_arc(modes.motion)) {
      add_arc(arc_of(block, step, modes));
    } else if (modes.motion == Motion::cubic) {
      add_cubic(block, point_at(step.from), point_at(step.to));
    } else {
      drawing_.line_to(point_at(step.to));
    }
  }

  void add_arc(const Move& arc) {
    const double scale = machine_.modes().scale;
    if (radius_mismatch(arc) > mismatch_share * arc.radius() + mismatch_floor) {
      throw InvalidInput(
          "the ends of this arc are not equally far from its centre; if X is a diameter, begin "
          "with G7, and if I and J are absolute, with G90.1");
    }
    const auto direction = [&](Xy flat, double height) {
      return scale * Vec(place_of(flat, height, arc.plane));
    };
    const Vec centre = point_at(place_of(arc.centre, height_over(arc.from, arc.plane), arc.plane));
    drawing_.arc_to({centre, direction(arc.spoke(), 0), direction(left_of(arc.spoke()), 0),
                     arc.sweep, direction({}, arc.rise())},
                    point_at(arc.to));
  }

  void add_cubic(const Block& block, const Vec& from, const Vec& to) {
    const auto handle = [&](char x, char y) {
      return machine_.modes().scale * xyz(block[x].value_or(0), block[y].value_or(0));
    };
    const Vec leaving = block.has_any(letters("ij")) ? handle('i', 'j') : -1 * arriving_;
    arriving_ = handle('p', 'q');
    drawing_.follow({from, from + leaving, to + arriving_, to});
  }

  Machine machine_;
  Drawing drawing_;
  /// The user chose the axes, so the others may do as they like.
  bool projects_;
  Offsets first_offsets_;
  bool has_cut_ = false;
  bool running_ = false;
  /// The last handle of the last cubic, which the next one may mirror.
  Vec arriving_ = xyz(0, 0);
};

}  // namespace
}  // namespace batten::gcode

batten::Dataset batten::read_gcode(std::string_view text, const ReadOptions& options) {
  gcode::PathReader reader(gcode::survey_program(text), options);
  gcode::run_program(text, [&](const gcode::Block& block) { reader.take(block); });
  return std::move(reader).finish();
}
