#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "read/gcode/machine.hpp"

namespace batten::gcode {

/// The rewriter sees each line once, in the order of the file. This notices where that is no longer
/// enough to know the state in which a line runs.
class FlowWatch {
 public:
  void watch(const Block& block, const Step& step, std::size_t line);

  [[nodiscard]] bool lost() const { return !cause_.empty(); }
  /// The line at which that happened, and what stands there.
  [[nodiscard]] const std::string& cause() const { return cause_; }
  /// The first line that may jump back to before that one.
  [[nodiscard]] std::optional<std::size_t> jump_back() const { return jump_back_; }

 private:
  std::string cause_;
  /// The largest N before the state was lost.
  std::optional<double> last_label_;
  std::optional<std::size_t> jump_back_;
};

}  // namespace batten::gcode
