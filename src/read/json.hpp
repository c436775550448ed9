#pragma once

#include <nlohmann/json.hpp>

#include <string_view>

#include "read/text.hpp"

namespace batten {

using Json = nlohmann::json;

/// Deeper nesting is refused before any of it is built.
inline constexpr std::size_t max_json_depth = 64;

Json parse_json(std::string_view text);

/// Returns `read(parsed text)`, with the JSON library's complaints turned into InvalidInput.
template <class Read>
auto with_json(std::string_view text, const Read& read) {
  try {
    return read(parse_json(text));
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();  // It starts with an identifier in brackets.
    throw InvalidInput(fmt::format("bad JSON: {}", message.substr(message.find("] ") + 2, 200)));
  }
}

}  // namespace batten
