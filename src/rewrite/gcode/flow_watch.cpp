#include "rewrite/gcode/flow_watch.hpp"

#include <algorithm>

#include "read/gcode/codes.hpp"
#include "read/gcode/subprograms.hpp"
#include "read/numbers.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::gcode {
namespace {

/// The number of the line that this one jumps to, or 0 if that is computed.
std::optional<double> jump_target(const Block& block) {
  if (block.m.has(970) || block.m.has(990)) return block['p'];
  if (block.kind != Block::Kind::statement) return {};
  const std::string statement = to_lower(block.culprit);
  const std::size_t jump = statement.find("goto");
  if (jump == std::string::npos) return {};
  std::string_view target = trim(std::string_view(statement).substr(jump + 4));
  return take_number(target).value_or(0);
}

/// Empty if the line leaves the state known.
std::string cause_of_loss(const Block& block, const Step& step) {
  if (block.kind == Block::Kind::statement || block.kind == Block::Kind::unreadable)
    return in_quotes(block.culprit);
  if (changes_flow(block)) return "a subprogram's call or return";
  if (step.transform) return code_name('G', *step.transform);
  if (block.optional && !block.g.empty()) return "a G code that may be skipped";
  // A lathe's roughing cycles name the lines of their profile by P and Q.
  const auto roughs = [](int code) { return code >= 700 && code <= 730; };
  if (std::ranges::any_of(block.g.all(), roughs) && block['p'] && block['q'])
    return "a cycle that names lines";
  return {};
}

}  // namespace

void FlowWatch::watch(const Block& block, const Step& step, std::size_t line) {
  if (!lost()) {
    last_label_ = std::max(last_label_, block['n']);
    if (const std::string cause = cause_of_loss(block, step); !cause.empty())
      cause_ = fmt::format("line {}, which has {}", line, cause);
  }
  if (!lost() || jump_back_) return;
  if (const std::optional<double> target = jump_target(block); target && target <= last_label_)
    jump_back_ = line;
}

}  // namespace batten::gcode
