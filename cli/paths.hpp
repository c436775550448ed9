#pragma once

#include <filesystem>
#include <string>

namespace batten::cli {

/// The words of a call are UTF-8. On Windows a plain string would be taken for a local encoding.
inline std::filesystem::path path_named(const std::string& word) {
  return std::u8string(word.begin(), word.end());
}

}  // namespace batten::cli
