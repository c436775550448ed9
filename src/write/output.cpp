#include "write/output.hpp"

#include <fmt/compile.h>

#include <array>

#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {

void append_formatted(std::string& text, fmt::string_view format, fmt::format_args arguments) {
  fmt::memory_buffer buffer;
  fmt::vformat_to(fmt::appender(buffer), format, arguments);
  text.append(buffer.data(), buffer.size());
}

void append_number(std::string& text, double value) {
  std::array<char, 32> digits;  // The longest, such as -2.2250738585072014e-308, takes 24.
  text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value));
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char32_t code : printable(text)) {
    if (std::u32string_view(U"<>&\"'").find(code) == std::u32string_view::npos) {
      append_utf8(code, escaped);
    } else {
      append(escaped, "&#{};", static_cast<unsigned>(code));
    }
  }
  return escaped;
}

std::string json_string(std::string_view text) {
  std::string escaped = "\"";
  while (!text.empty()) {
    const unsigned code = take_utf8(text).value_or(0xFFFD);
    if (code >= 0x10000) {
      append(escaped, "\\u{:04x}\\u{:04x}", 0xD800 + ((code - 0x10000) >> 10U),
             0xDC00 + (code & 0x3FFU));
    } else if (code < 0x20 || code > 0x7E || code == '"' || code == '\\' || code == '<') {
      append(escaped, "\\u{:04x}", code);
    } else {
      escaped += static_cast<char>(code);
    }
  }
  return escaped + '"';
}

std::string plain_name(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string name(text.substr(0, longest));
  std::ranges::replace_if(name, [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
  return name;
}

std::string csv_cell(std::string_view text) {
  std::string cell;
  for (const char32_t code : printable(text)) {
    if (code == U'"') cell += '"';
    append_utf8(code, cell);
  }
  if (trim(cell).find_first_of("=+-@") == 0) cell.insert(0, "'");
  return cell.find_first_of(",;\"#%!/") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace batten
