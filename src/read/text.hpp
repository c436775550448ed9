#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include <batten/error.hpp>

namespace batten {

/// The bytes of a file as UTF-8 with LF line ends. It follows a byte-order mark, knows UTF-16
/// without one, and takes what is not valid UTF-8 as Latin-1. Unicode's minus and no-break spaces
/// become their ASCII forms. Throws InvalidInput if the bytes are not text.
std::string decode_text(std::string bytes);

/// Steps through the lines of a decoded text. A copy remembers the place.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  bool next() {
    if (rest_.empty()) return false;
    line_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
    ++number_;
    return true;
  }

  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t number() const { return number_; }

 private:
  std::string_view rest_;
  std::string_view line_;
  std::size_t number_ = 0;
};

template <class... Arguments>
[[noreturn]] void fail_at(std::size_t line, fmt::format_string<Arguments...> message,
                          Arguments&&... arguments) {
  throw InvalidInput(fmt::format("line {}: {}", line,
                                 fmt::format(message, std::forward<Arguments>(arguments)...)));
}

/// Returns `read()`, and puts `name`, such as that of the file, before the message of any
/// InvalidInput.
template <class Read>
auto in_context(std::string_view name, const Read& read) {
  try {
    return read();
  } catch (const InvalidInput& error) {
    throw InvalidInput(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace batten
