// Runs of feed moves. A rapid move, or any loss of the position, ends a run.
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "read/drawing.hpp"
#include "read/formats.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

/// The words of one line.
struct Block {
  /// Ten times the number of each G word, so that G90.1 is 901.
  std::vector<int> codes;
  std::array<std::optional<double>, 26> words{};

  [[nodiscard]] std::optional<double> operator[](char letter) const {
    return words[static_cast<std::size_t>(letter - 'a')];
  }
  [[nodiscard]] bool has_any(std::string_view letters) const {
    return std::ranges::any_of(letters, [&](char letter) { return (*this)[letter].has_value(); });
  }
};

Block parse_block(std::string_view rest) {
  Block block;
  for (rest = trim(rest); !rest.empty(); rest = trim(rest)) {
    const char letter = to_lower(rest[0]);
    if (letter == ';' || letter == '%' || letter == '*' || letter == '$') break;
    if (letter == '(' || letter == '/') {
      rest.remove_prefix(letter == '/' ? 1 : std::min(rest.find(')'), rest.size() - 1) + 1);
      continue;
    }
    const std::string_view word = rest;
    rest = trim(rest.substr(1));
    const std::optional<double> value = take_number(rest, false);
    // Homing names its axes without numbers.
    if (is_letter(letter) && !value && std::ranges::count(block.codes, 280) > 0) continue;
    if (!is_letter(letter) || !value) {
      throw InvalidInput(fmt::format(
          "{} is not a letter and a number; variables and macros are not read", in_quotes(word)));
    }
    if (letter == 'g')
      block.codes.push_back(static_cast<int>(std::lround(10 * std::clamp(*value, 0.0, 999.0))));
    // On a printer the rest of such a line is free text, or settings that look like axes.
    if (letter == 'm' && *value > 30 && block.codes.empty()) break;
    block.words[static_cast<std::size_t>(letter - 'a')] = value;
  }
  return block;
}

enum class Motion { rapid, line, clockwise, anticlockwise, cubic, other };

class Machine {
 public:
  explicit Machine(const ReadOptions& options) : drawing_(options.flatness) {}

  void run(const Block& block) {
    bool moves = true;
    for (const int code : block.codes) moves &= set_mode(code, block);
    const bool is_arc = motion_ == Motion::clockwise || motion_ == Motion::anticlockwise;
    if (moves && (block.has_any("xyz") || (is_arc && block.has_any("ijk")))) move(block);
  }

  Dataset finish() && {
    Dataset dataset = std::move(drawing_).finish("feed moves (G1, G2, G3 or G5)");
    dataset.unit = unit_;
    return dataset;
  }

 private:
  /// Returns false if the code takes the axis words of the block for itself.
  bool set_mode(int code, const Block& block) {
    if (code <= 30 && code % 10 == 0) motion_ = static_cast<Motion>(code / 10);
    if (code == 50) motion_ = Motion::cubic;
    if ((code > 50 && code < 60) || code / 10 == 33 || code / 10 == 38 ||
        (code >= 730 && code < 900)) {
      motion_ = Motion::other;
    }
    if (code == 170) plane_ = {0, 1, 2};
    if (code == 180) plane_ = {2, 0, 1};
    if (code == 190) plane_ = {1, 2, 0};
    if (code == 900 || code == 910) relative_ = code == 910;
    if (code == 901 || code == 911) absolute_centres_ = code == 901;
    if (code == 200 || code == 210) {
      const Unit unit = code == 200 ? Unit::inch : Unit::mm;
      if (unit_ == Unit::none) unit_ = unit;
      scale_ = millimetres_in(unit) / millimetres_in(unit_);
    }
    if (code == 920 && block.has_any("xyz")) {
      position_ = target_of(block, false);
      running_ = false;
    }
    const bool leaves = code == 280 || code == 300 || code == 530;
    for (std::size_t a = 0; leaves && a < 3; ++a) {
      if (block["xyz"[a]] || !block.has_any("xyz")) known_[a] = running_ = false;
    }
    return !leaves && code != 920 && code != 100 && code != 40;
  }

  /// Also notes the axes that become known. Relative moves are taken to start from 0.
  Vec target_of(const Block& block, bool relative) {
    Vec target = position_;
    for (std::size_t a = 0; a < 3; ++a) {
      const std::optional<double> word = block["xyz"[a]];
      if (word) target[a] = scale_ * *word + (relative ? position_[a] : 0);
      known_[a] |= word.has_value() || relative;
    }
    return target;
  }

  void move(const Block& block) {
    const std::array was_known = known_;
    const Vec target = target_of(block, relative_);
    // An axis that has never been named is 0, so plotters and lathes need name only two.
    const bool start_known = relative_ || was_known == known_;
    const bool placed = std::ranges::count(known_, true) >= 2;
    if (motion_ == Motion::other) drawing_.skip("canned cycle or other move");
    if (motion_ == Motion::rapid || motion_ == Motion::other || !placed || !start_known) {
      running_ = false;
    } else {
      if (!running_) drawing_.start_path("", position_);
      running_ = true;
      feed_to(target, block);
    }
    position_ = target;
  }

  void feed_to(const Vec& target, const Block& block) {
    if (motion_ == Motion::line) return drawing_.line_to(target);
    if (motion_ != Motion::cubic) return drawing_.arc_to(arc_to(target, block), target);
    const auto offset = [&](char x, char y) {
      return scale_ * xyz(block[x].value_or(0), block[y].value_or(0));
    };
    const Vec leaving = block.has_any("ij") ? offset('i', 'j') : -1 * arriving_;
    arriving_ = offset('p', 'q');
    drawing_.follow({position_, position_ + leaving, target + arriving_, target});
  }

  /// `offset` within the plane of arcs, turned a quarter anticlockwise.
  [[nodiscard]] Vec turned(const Vec& offset) const {
    Vec result(3);
    result[plane_[0]] = -offset[plane_[1]];
    result[plane_[1]] = offset[plane_[0]];
    return result;
  }

  [[nodiscard]] Vec centre_of(const Vec& chord, const Block& block, double sense) const {
    if (const std::optional<double> word = block['r']) {
      const double half = norm(chord) / 2;
      const double radius = scale_ * *word;
      if (half == 0 || std::abs(radius) < 0.99 * half) {
        throw InvalidInput(fmt::format("no arc of radius {} joins its ends", *word));
      }
      // A negative radius asks for the longer of the two arcs.
      const double height =
          std::copysign(std::sqrt(std::max(square(radius) - square(half), 0.0)), radius);
      return position_ + 0.5 * chord + sense * height * unit(turned(chord));
    }
    if (!block.has_any("ijk")) throw InvalidInput("an arc needs I, J, K or R");
    Vec centre = position_;
    for (const std::size_t a : {plane_[0], plane_[1]}) {
      centre[a] = scale_ * block["ijk"[a]].value_or(0) + (absolute_centres_ ? 0 : position_[a]);
    }
    return centre;
  }

  [[nodiscard]] Arc arc_to(const Vec& target, const Block& block) const {
    const double sense = motion_ == Motion::anticlockwise ? 1 : -1;
    Vec rise(3);
    rise[plane_[2]] = target[plane_[2]] - position_[plane_[2]];
    const Vec centre = centre_of(target - rise - position_, block, sense);
    const Vec u = position_ - centre;
    const Vec v = sense * turned(u);
    const Vec end = target - rise - centre;
    const double angle = std::atan2(dot(end, v), dot(end, u));
    const double turns = std::max(block['p'].value_or(1), 1.0) - (angle > 1e-12 ? 1 : 0);
    return {centre, u, v, angle + full_turn * turns, rise};
  }

  Drawing drawing_;
  Vec position_ = xyz(0, 0);
  std::array<bool, 3> known_{};
  bool running_ = false;
  Motion motion_ = Motion::rapid;
  /// The two axes of arcs, and the third.
  std::array<std::size_t, 3> plane_{0, 1, 2};
  bool relative_ = false;
  bool absolute_centres_ = false;
  /// The first unit that the file names, and the factor from the present one to it.
  Unit unit_ = Unit::none;
  double scale_ = 1;
  /// The last handle of the last cubic, which the next one may mirror.
  Vec arriving_ = xyz(0, 0);
};

}  // namespace

Dataset read_gcode(std::string_view text, const ReadOptions& options) {
  Machine machine(options);
  for (Lines lines(text); lines.next();) {
    try {
      machine.run(parse_block(lines.line()));
    } catch (const InvalidInput& error) {
      fail_at(lines.number(), "{}", error.what());
    }
  }
  return std::move(machine).finish();
}

}  // namespace batten
