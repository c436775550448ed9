#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace batten {

void append_utf8(char32_t code, std::string& text);

/// Removes the first character from `text`, which is not empty. If the bytes there are not valid
/// UTF-8, it removes one byte and returns nothing.
std::optional<char32_t> take_utf8(std::string_view& text);

/// A user's text as characters that are safe in any file or terminal: invalid bytes become U+FFFD,
/// and control characters become spaces.
std::u32string printable(std::string_view text);

/// The same as UTF-8, between quotes and cut short if it is long, for a message.
std::string in_quotes(std::string_view text);

}  // namespace batten
