#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace batten {

/// The layers that the user asked for. Capitals make no difference, as in CAD.
class LayerChoice {
 public:
  explicit LayerChoice(const std::vector<std::string>& wanted);

  [[nodiscard]] bool takes_all() const { return wanted_.empty(); }

  /// Whether the user named this layer. It also notes that the drawing has it.
  bool names(std::string_view layer);

  /// Throws InvalidInput, listing the layers that were noted, if one that is wanted was not.
  void check() const;

 private:
  /// Both go from a name in lower case to its own spelling.
  std::map<std::string, std::string> wanted_;
  std::map<std::string, std::string> seen_;
};

}  // namespace batten
