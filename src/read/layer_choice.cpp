#include "read/layer_choice.hpp"

#include <fmt/format.h>

#include <batten/error.hpp>

#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

constexpr std::size_t most_layers_listed = 30;

}  // namespace

LayerChoice::LayerChoice(const std::vector<std::string>& wanted) {
  for (const std::string& layer : wanted) wanted_.emplace(to_lower(layer), layer);
}

bool LayerChoice::names(std::string_view layer) {
  if (takes_all() || layer.empty()) return false;
  return wanted_.contains(seen_.emplace(to_lower(layer), layer).first->first);
}

void LayerChoice::check() const {
  for (const auto& [key, layer] : wanted_) {
    if (seen_.contains(key)) continue;
    std::string others;
    std::size_t listed = 0;
    for (const auto& entry : seen_) {
      if (++listed <= most_layers_listed)
        others += (listed > 1 ? ", " : "") + in_quotes(entry.second);
    }
    throw InvalidInput(fmt::format("nothing is on a layer {}; the drawing has {}{}",
                                   in_quotes(layer), listed == 0 ? "no layers" : others,
                                   listed > most_layers_listed ? " and more" : ""));
  }
}

}  // namespace batten
