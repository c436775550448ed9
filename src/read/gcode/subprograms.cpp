#include "read/gcode/subprograms.hpp"

#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::gcode {
namespace {

/// Fanuc's M98 P30100 runs O100 three times.
constexpr double packed_count = 10'000;

class Runner {
 public:
  explicit Runner(std::string_view text) : lines_(text) {
    for (Lines lines = lines_; lines.next();) {
      const std::string_view line = trim(lines.line());
      if (line.empty() || to_lower(line.front()) != 'o') continue;
      if (const std::optional<double> number = parse_block(line)['o'])
        labels_.emplace(*number, lines);
    }
  }

  void run(const std::function<void(const Block&)>& visit) {
    try {
      for (bool goes_on = true; goes_on && lines_.next();) {
        if (!calls_.empty()) spend(lines_.line().size() + 1);
        const Block block = parse_block(lines_.line());
        check(block);
        visit(block);
        goes_on = follow(block);
      }
    } catch (const InvalidInput& error) {
      fail_at(lines_.number(), "{}", error.what());
    }
  }

 private:
  struct Call {
    Lines start;
    Lines back;
    double repeats;
  };

  void spend(std::size_t bytes) {
    called_bytes_ += bytes;
    if (called_bytes_ > max_called_bytes) {
      throw InvalidInput(fmt::format("the subprograms run more than the limit of {} MiB of text",
                                     max_called_bytes >> 20U));
    }
  }

  static void check(const Block& block) {
    if (block.kind == Block::Kind::statement) {
      throw InvalidInput(fmt::format("{} is not followed; of jumps and loops, only M98 is",
                                     in_quotes(block.culprit)));
    }
    if (block.kind == Block::Kind::unreadable || block.computed != 0) {
      throw InvalidInput(
          fmt::format("{} is not a letter and a number; variables and expressions are not read",
                      in_quotes(block.culprit)));
    }
    if (block.m.has(970) || (block.m.has(990) && block['p'])) {
      throw InvalidInput(fmt::format("{} jumps to a numbered line, which is not followed",
                                     block.m.has(970) ? "M97" : "M99 P"));
    }
  }

  /// Returns false at the end of the program.
  bool follow(const Block& block) {
    if (block.kind != Block::Kind::words) return true;
    if (block.m.has(980)) call(block);
    if (block.m.has(990)) {
      if (calls_.empty()) return false;
      Call& current = calls_.back();
      lines_ = --current.repeats >= 1 ? current.start : current.back;
      if (current.repeats < 1) calls_.pop_back();
    }
    // After the end come subprograms, or else more programs that were joined into one file.
    return !(block.m.has(20) || block.m.has(300)) || !has_called_;
  }

  void call(const Block& block) {
    double number = block['p'].value_or(-1);
    double repeats = block['l'].value_or(1);
    if (!labels_.contains(number) && number > packed_count) {
      repeats = std::floor(number / packed_count);
      number -= repeats * packed_count;
    }
    const auto label = labels_.find(number);
    if (label == labels_.end())
      throw InvalidInput("M98 calls a subprogram that is not in this file");
    if (calls_.size() == max_call_depth)
      throw InvalidInput(fmt::format("M98 is nested more than {} deep", max_call_depth));
    has_called_ = true;
    if (repeats < 1) return;
    calls_.push_back({label->second, lines_, repeats});
    lines_ = label->second;
  }

  Lines lines_;
  std::map<double, Lines> labels_;
  std::vector<Call> calls_;
  std::size_t called_bytes_ = 0;
  bool has_called_ = false;
};

}  // namespace

void run_program(std::string_view text, const std::function<void(const Block&)>& visit) {
  Runner(text).run(visit);
}

bool changes_flow(const Block& block) {
  if (block.kind != Block::Kind::words) return block.kind == Block::Kind::statement;
  return block.m.has(970) || block.m.has(980) || block.m.has(990);
}

}  // namespace batten::gcode
