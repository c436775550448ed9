#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include <batten/rewrite.hpp>

#include "rewrite/gcode/runs.hpp"

namespace batten::gcode {

/// Rewrites a program as its parts arrive.
class ProgramRewriter {
 public:
  /// `survey` is of its first part, and `options` has a tolerance.
  ProgramRewriter(const Survey& survey, const RewriteOptions& options);

  /// The new text for the next part, which is of whole lines.
  std::string rewrite(std::string_view text, bool is_last);

  /// Throws InvalidInput if what was written turns out not to be safe.
  RewriteReport finish() &&;

 private:
  const RewriteOptions& options_;
  /// The unit of the tolerance, in the first unit of the file.
  double unit_;
  RunFinder finder_;
  RewriteReport report_;
  std::size_t moves_saved_ = 0;
  std::size_t last_run_replaced_ = 0;
  /// The moves that stay, for each reason.
  std::map<std::string_view, std::size_t> left_;
};

}  // namespace batten::gcode
